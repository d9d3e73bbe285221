// One ADXL345 on I2C. The chip's own clock paces the samples, and its FIFO rides out 80 ms.
#include "config.h"
#if SENSOR == 345

#include <Wire.h>

#include "sensor.h"

static const uint8_t ADDRESS = 0x53;
static const uint8_t DEVID = 0x00, BW_RATE = 0x2C, POWER_CTL = 0x2D, DATA_FORMAT = 0x31,
                     DATAX0 = 0x32, FIFO_CTL = 0x38, FIFO_STATUS = 0x39;
static const uint8_t FIFO_SIZE = 32;
static const uint32_t BUS_TIMEOUT_US = 2000;
// A chip that lost power for a moment answers again, but in standby.
static const uint32_t SET_UP_AGAIN_US = 200000;

static bool present = false, streamed = false, interrupted = false;
static uint32_t lastSignOfLifeUs = 0;

static bool writeRegister(uint8_t address, uint8_t value) {
  Wire.beginTransmission(ADDRESS);
  Wire.write(address);
  Wire.write(value);
  return Wire.endTransmission() == 0;
}

static bool readRegisters(uint8_t address, void *into, uint8_t count) {
  Wire.beginTransmission(ADDRESS);
  Wire.write(address);
  if (Wire.endTransmission() != 0 || Wire.requestFrom(ADDRESS, count) != count) return false;
  for (uint8_t i = 0; i < count; i++) ((uint8_t *)into)[i] = Wire.read();
  return true;
}

static void setUp() {
  uint8_t id = 0;
  present = readRegisters(DEVID, &id, 1) && id == 0xE5 &&
            writeRegister(POWER_CTL, 0x00) &&    // standby
            writeRegister(BW_RATE, 0x0C) &&      // 400 Hz
            writeRegister(DATA_FORMAT, 0x0B) &&  // full resolution, 16 g
            writeRegister(FIFO_CTL, 0x00) &&     // bypass, which empties the FIFO
            writeRegister(FIFO_CTL, 0x80) &&     // stream
            writeRegister(POWER_CTL, 0x08);      // measure
  interrupted = true;
  lastSignOfLifeUs = micros();
}

void sensorBegin() {
  Wire.begin();
  Wire.setClock(400000);
  Wire.setWireTimeout(BUS_TIMEOUT_US, true);
  setUp();
}

bool sensorPresent() { return present; }

void sensorPoll() {
  uint8_t status = 0;
  const bool answered = present && readRegisters(FIFO_STATUS, &status, 1);
  const uint32_t nowUs = micros();
  const uint8_t waiting = answered ? status & 0x3F : 0;
  if (waiting == 0 || waiting > FIFO_SIZE + 1) {
    if (nowUs - lastSignOfLifeUs > SET_UP_AGAIN_US) setUp();
    return;
  }

  int16_t xyz[3];
  if (!readRegisters(DATAX0, xyz, sizeof xyz)) {
    interrupted = true;  // the failed read may have taken a sample with it
    return;
  }
  const uint32_t takenUs = nowUs - (waiting - 1) * PERIOD_US;
  if (streamed && (interrupted || waiting >= FIFO_SIZE)) {
    const int32_t sinceUs = takenUs - sensorLastSampleUs();
    if (sinceUs >= (int32_t)(PERIOD_US * 3 / 2)) sensorSkip((sinceUs - PERIOD_US / 2) / PERIOD_US);
  }
  streamed = true;
  interrupted = false;
  lastSignOfLifeUs = nowUs;
  sensorSend('D', xyz, 3, takenUs);
}

#endif
