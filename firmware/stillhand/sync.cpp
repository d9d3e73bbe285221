#include "sync.h"

#include <util/atomic.h>

#include "config.h"
#include "link.h"
#include "sensor.h"

// Edges closer together than this are one trigger, bouncing.
static const uint32_t TRIGGER_HOLD_OFF_US = 5000;

struct __attribute__((packed)) PulseReport {
  uint8_t id;
  uint8_t sent;
  Stamp stamp;
};

static volatile uint16_t pulseLeftMs = 0;
static volatile uint32_t triggerUs = 0;
static volatile bool triggered = false;

static void setOutput(uint8_t level) {
  digitalWrite(SYNC_OUT_PIN, level);
  digitalWrite(LED_BUILTIN, level);
}

// Widths carry a code, so a timer ends the pulse, whatever the loop is busy with.
ISR(TIMER1_COMPA_vect) {
  if (--pulseLeftMs == 0) {
    setOutput(LOW);
    TCCR1B = 0;
  }
}

static void onTrigger() {
  const uint32_t nowUs = micros();
  if (triggered || nowUs - triggerUs < TRIGGER_HOLD_OFF_US) return;
  triggerUs = nowUs;
  triggered = true;
}

void syncBegin() {
  pinMode(SYNC_OUT_PIN, OUTPUT);
  pinMode(LED_BUILTIN, OUTPUT);
  setOutput(LOW);
  TCCR1A = TCCR1B = 0;
  // The optocoupler pulls the pin low while the other system's line is high.
  pinMode(TRIGGER_IN_PIN, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(TRIGGER_IN_PIN), onTrigger, FALLING);
}

void syncPulse(const PulseRequest &request) {
  PulseReport report = {request.id, false, {}};
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    if (pulseLeftMs == 0 && request.widthMs > 0) {
      pulseLeftMs = request.widthMs;
      report.sent = true;
      report.stamp = sensorStamp(micros());
      setOutput(HIGH);
      TCCR1B = _BV(WGM12) | _BV(CS10);
      OCR1A = F_CPU / 1000 - 1;  // one interrupt a millisecond
      TCNT1 = 0;
      TIFR1 = _BV(OCF1A);
      TIMSK1 = _BV(OCIE1A);
    }
  }
  linkSend('P', &report, sizeof report);
}

void syncPoll() {
  if (!triggered) return;
  const Stamp stamp = sensorStamp(triggerUs);
  triggered = false;
  linkSend('T', &stamp, sizeof stamp);
}
