// Models of the accelerometers, which play rows of counts from a file, over and over.
#pragma once
#include <sim_avr.h>
#include <stdbool.h>

void chips_attach(avr_t *avr, const char *counts_path);
// An ADXL345 that comes back has lost its settings, as after a loss of power.
void chips_set_powered(bool powered);
// Rows played since the ADXL345 first measured, with the fraction of the present one.
double chips_position(void);
