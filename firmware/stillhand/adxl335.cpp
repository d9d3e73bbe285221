// Two ADXL335 on A0-A2 and A3-A5, with their 3.3 V supply on AREF.
#include "config.h"
#if SENSOR == 335

#include "sensor.h"

static uint32_t dueUs = 0;

void sensorBegin() {
  analogReference(EXTERNAL);
  dueUs = micros();
}

// An analog input cannot tell. The host's gravity check does.
bool sensorPresent() { return true; }

void sensorPoll() {
  const int32_t lateUs = micros() - dueUs;
  if (lateUs < 0) return;
  if (lateUs >= (int32_t)PERIOD_US) {
    const uint32_t missed = lateUs / PERIOD_US;
    sensorSkip(missed);
    dueUs += missed * PERIOD_US;
  }
  int16_t counts[6];
  for (uint8_t i = 0; i < 6; i++) counts[i] = analogRead(A0 + i);
  sensorSend('A', counts, 6, dueUs);
  dueUs += PERIOD_US;
}

#endif
