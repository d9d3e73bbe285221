#pragma once
#include <Arduino.h>

// 345 for one digital ADXL345, 335 for two analog ADXL335.
#ifndef SENSOR
#define SENSOR 345
#endif

#if SENSOR == 345
const uint8_t SENSOR_MODEL = 1;
#elif SENSOR == 335
const uint8_t SENSOR_MODEL = 2;
#else
#error "SENSOR must be 345 or 335"
#endif

const uint32_t BAUD = 115200;
const uint16_t RATE_HZ = 400;
const uint32_t PERIOD_US = 1000000UL / RATE_HZ;

// Not pin 13: the bootloader blinks that at every reset, which would look like pulses.
const uint8_t SYNC_OUT_PIN = 8;
const uint8_t TRIGGER_IN_PIN = 2;
