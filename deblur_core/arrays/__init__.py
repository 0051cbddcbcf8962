"""Array plumbing that knows no photo: checks, windows, resampling, spectra, threads."""
