"""Arrays in, numbers out: filters, measures and spectra. No I/O."""
