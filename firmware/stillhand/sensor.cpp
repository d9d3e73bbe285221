#include "sensor.h"

#include "link.h"

static uint16_t nextCounter = 0, lastCounter = 0, overruns = 0;
static uint32_t lastSampleUs = 0;

Stamp sensorStamp(uint32_t atUs) { return {lastCounter, (int32_t)(atUs - lastSampleUs)}; }

uint32_t sensorLastSampleUs() { return lastSampleUs; }

uint16_t sensorOverruns() { return overruns; }

void sensorSkip(uint32_t samples) {
  nextCounter += samples;
  overruns++;
}

void sensorSend(char type, const int16_t *values, uint8_t count, uint32_t takenUs) {
  lastCounter = nextCounter++;
  lastSampleUs = takenUs;
  uint16_t payload[7] = {lastCounter};
  memcpy(payload + 1, values, 2 * count);
  linkSend(type, payload, 2 + 2 * count);
}
