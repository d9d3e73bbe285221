"""A known tremor, as samples and as the text of a file."""

import numpy as np

from stillhand.tremor.samples import Samples


def tremor_g(time_s, amplitude_g=0.2, frequency_hz=5.0):
    """(n, 3): a sine on x and half of it on y, with gravity along z."""
    wave = amplitude_g * np.sin(2 * np.pi * frequency_hz * np.asarray(time_s))
    return np.column_stack([wave, wave / 2, np.ones_like(wave)])


def noisy_tremor(duration_s, amplitude_g=0.2, rate_hz=100, gyroscope=False, seed=0):
    random = np.random.default_rng(seed)
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    acc_g = tremor_g(time_s, amplitude_g) + random.normal(0, 0.005, (len(time_s), 3))
    gyro_dps = random.normal(0, 0.2, acc_g.shape)
    gyro_dps[:, 2] += 100 * amplitude_g * np.cos(2 * np.pi * 5 * time_s)
    return Samples.of(time_s, acc_g, gyro_dps=gyro_dps if gyroscope else None)


def table_text(header, *columns, separator=","):
    """Each of `columns` is (n,) or (n, k); numbers get six decimals."""
    cells = [np.asarray(column).reshape(len(column), -1) for column in columns]
    cells = [np.char.mod("%.6f", c) if c.dtype.kind == "f" else c.astype(str) for c in cells]
    rows = [separator.join(row) for row in np.hstack(cells)]
    return "\n".join([header, *rows] if header else rows) + "\n"


def samples_text(samples):
    if samples.gyro_dps is None:
        return table_text("time_s,x_g,y_g,z_g", samples.time_s, samples.acc_g)
    header = "time_s,x_g,y_g,z_g,gyro_x_dps,gyro_y_dps,gyro_z_dps"
    return table_text(header, samples.time_s, samples.acc_g, samples.gyro_dps)
