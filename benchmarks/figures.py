"""Printing a figure. It imports nothing, so a benchmark without a browser needs no Playwright."""


def report(what: str, value: float, target: str = "") -> None:
    """Print one figure."""
    print(f"{what}: {value:.3g}{f'  (target: {target})' if target else ''}", flush=True)
