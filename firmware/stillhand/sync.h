// The sync output and the trigger input, both reported on the sample counter.
#pragma once
#include <Arduino.h>

struct __attribute__((packed)) PulseRequest {
  uint8_t id;
  uint16_t widthMs;
};

void syncBegin();
void syncPulse(const PulseRequest &request);
void syncPoll();
