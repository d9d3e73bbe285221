// Stillhand sensor firmware for an Arduino Uno or Nano. Wiring and protocol: ../README.md.

#include "config.h"
#include "link.h"
#include "sensor.h"
#include "sync.h"

static const uint8_t PROTOCOL_VERSION = 1;
static const uint32_t HELLO_EVERY_MS = 500;

struct __attribute__((packed)) Hello {
  uint8_t version;
  uint8_t model;
  uint16_t rateHz;
  uint8_t sensorPresent;
  uint16_t overruns;
};

static void sayHello() {
  Hello hello = {PROTOCOL_VERSION, SENSOR_MODEL, RATE_HZ, sensorPresent(), sensorOverruns()};
  linkSend('H', &hello, sizeof hello);
}

void setup() {
  syncBegin();
  linkBegin();
  sensorBegin();
  sayHello();
}

void loop() {
  sensorPoll();

  PulseRequest request;
  if (linkReceive('p', &request, sizeof request)) syncPulse(request);
  syncPoll();

  // Repeated, so that a host which joins at any moment soon knows what it has.
  static uint32_t lastHelloMs = 0;
  if (millis() - lastHelloMs >= HELLO_EVERY_MS) {
    lastHelloMs = millis();
    sayHello();
  }
}
