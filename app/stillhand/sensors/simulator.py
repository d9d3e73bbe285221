"""The simulated patient as a sensor, in real time."""

import time

from stillhand.sensors.base import Channel, Reading, Sensor, SensorInfo, Stimulation
from stillhand.sensors.patient import RATE_HZ, SimulatedPatient

SAMPLES_PER_READING = 4


class SimulatorSensor(Sensor):
    info = SensorInfo("simulator", "Simulated patient", (Channel("Simulated wrist"),), "simulated")
    exact_rate_hz = RATE_HZ

    def __init__(self, seed: int = 0) -> None:
        self._seed = seed
        self._stimulation: Stimulation | None = None
        self._patient = SimulatedPatient(seed)
        self._opened_s = 0.0

    def observe(self, stimulation: Stimulation | None) -> None:
        self._stimulation = stimulation

    def open(self) -> None:
        self._patient, self._opened_s = SimulatedPatient(self._seed), time.monotonic()

    def read(self, timeout_s: float) -> list[Reading]:
        next_s = self._opened_s + self._patient.time_s
        time.sleep(
            min(max(next_s + SAMPLES_PER_READING / RATE_HZ - time.monotonic(), 0), timeout_s)
        )
        samples = self._patient.advance(max(time.monotonic() - next_s, 0))
        self._patient.stimulate(self._stimulation)
        if not len(samples):
            return []
        return [Reading(0, samples.acc_g.astype(float), samples.clipped, elapsed_s=samples.time_s)]

    def close(self) -> None:
        """Nothing is held open."""
