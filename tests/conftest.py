import matplotlib
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# On a desktop, and always on Windows, Matplotlib would make a window for each figure.
matplotlib.use("agg")

# Property-based tests draw the same cases on every run, and none depends on the clock.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
# Hypothesis also draws from the constants of whichever modules are loaded, which varies with the
# order of the tests. It has no setting to turn that off.
assert callable(providers._get_local_constants), "Hypothesis has renamed what is patched here"
providers._get_local_constants = lambda: providers._local_constants
