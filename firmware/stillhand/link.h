// Frames on the serial port: A5 5A, type, length, payload, CRC. Numbers are little-endian.
#pragma once
#include <Arduino.h>

void linkBegin();
void linkSend(char type, const void *payload, uint8_t length);
// True once a whole, sound frame of this type and length has come. Never waits.
bool linkReceive(char type, void *payload, uint8_t length);
