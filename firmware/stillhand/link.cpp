#include "link.h"

#include <util/crc16.h>

#include "config.h"

static const uint8_t HEADER = 4, CRC = 2, LONGEST_PAYLOAD = 16;

// CRC-16/CCITT-FALSE of the type, the length and the payload.
static uint16_t checksum(const uint8_t *frame) {
  uint16_t crc = 0xFFFF;
  for (uint8_t i = 2; i < HEADER + frame[3]; i++) crc = _crc_xmodem_update(crc, frame[i]);
  return crc;
}

void linkBegin() { Serial.begin(BAUD); }

void linkSend(char type, const void *payload, uint8_t length) {
  uint8_t frame[HEADER + LONGEST_PAYLOAD + CRC] = {0xA5, 0x5A, (uint8_t)type, length};
  memcpy(frame + HEADER, payload, length);
  uint16_t crc = checksum(frame);
  memcpy(frame + HEADER + length, &crc, CRC);
  Serial.write(frame, HEADER + length + CRC);
}

bool linkReceive(char type, void *payload, uint8_t length) {
  // The newest bytes slide through a window of one frame, so noise needs no recovery.
  static uint8_t window[HEADER + LONGEST_PAYLOAD + CRC];
  const uint8_t size = HEADER + length + CRC;
  while (Serial.available()) {
    memmove(window, window + 1, size - 1);
    window[size - 1] = Serial.read();
    if (window[0] != 0xA5 || window[1] != 0x5A || window[2] != type || window[3] != length) continue;
    uint16_t crc = checksum(window);
    if (memcmp(&crc, window + HEADER + length, CRC) != 0) continue;
    memcpy(payload, window + HEADER, length);
    return true;
  }
  return false;
}
