"""Every figure on which a verdict or the name of a class turns, each with its reason."""

# Exact counts, on sizes that double.

WINDOW = 16  # only the last four doublings count: small sizes show lower-order terms
# What is left of an increment of cost / bound, one doubling later. A logarithm keeps it all. The
# slowest bounded ratios in practice, 1 - c/log(n) and 1 - c/n^0.25, keep less than 0.88.
STEADY, FADING = 0.93, 0.885
EVEN = 1.35  # increments are even if the factors between them differ by no more than this
SMOOTH_RISE = 1.01  # a rise this small counts, if its increments are even
CLEAR_RISE = 1.2  # a rise this large needs no other evidence of not being noise
SETTLED_RISE = 1.08  # over the last two sizes; a logarithm adds more, up to a million
ROUNDING_DIP = 0.995  # a ratio that keeps this much of its height has not fallen
STAIR_DIP = 0.96  # likewise along one stair of a logarithm, where a lower term fades
SAWTOOTH = 2.2  # a table that doubles cannot lift a ratio this far
SPIKE = 30  # one count this far above the rest of its series is of no class that fits them
STEEPEST_POWER = 4  # of the size; a cost above it that no class fits may well be exponential
STEEPEST_POLYNOMIAL = 7  # a higher power is taken for an exponential, however steady
FEW_STEPS = 25  # below this, rounding to whole steps bends a curve, so no line convicts
SMALLEST_ONSET = 32  # a cost that is level up to here, as while bits fit in a word, starts late
LONG_RANGE = 1024  # a smooth rise that lasts up to this size needs no second look

# Counts that wobble with the input. They are measured again at many sizes, and the slope is that
# of cost / bound against log(size), on log-log axes: 0 if bounded, 1 if a logarithm is missing.

WOBBLE = 0.03  # how far a count strays from a smooth curve before it is said to wobble
FINE_SIZES = 6  # to each doubling, from which a curve is read by its slope
SLOPE_BOUNDED, SLOPE_GROWS = 0.45, 0.55  # 1 - c/log(n) has a slope of about 0.3

# Times. A logarithm or a cache level adds up to TIME_TOLERATED to the power of the size.

TIME_TOLERATED, TIME_VIOLATED = 0.3, 0.42
ONE_CACHE_RISE, CACHE_RISE = 2.2, 4  # the most that leaving one cache, or all, lifts a ratio
TIME_RESOLUTION = 5e-6  # a single call's time moves by this much with the state of the caches
DISAGREEMENT = 0.4  # in the power of v, between time and the steps beside it
LEAST_DOUBT = 0.08  # in that power, however narrow the spread: the next sweep has another layout
BULK_STEP_SECONDS = 3e-9  # no interpreted step is this quick

# Bytes. Python allocates the integers above this one and not those below, so a lone counter
# jitters, and a list of vertex numbers becomes five times dearer.

CACHED_INTEGERS = PEAK_RESOLUTION = 256

# Naming the class of a sweep. Costs are in log-odds.

SHAPE_NOISE = 0.015  # how far rounding and chance move a count off its curve
LEAST_SHARE = 0.12  # of the cost, that a leading term must explain at the largest size
OUTGROWN_COST = 12  # for each density at which the cost outgrows the class
LOOSE, LOOSE_COST = 0.3, 10  # for each power of v, beyond the first figure, that it has to spare
MOST_MISFIT = 12  # at one density, which a class may well not reach

# Fitting a table. docs/figures.md shows what these give.

FLAT = 1.15  # inexact readings that stay within this factor of each other are constant
CLOCK_TICKS = 8  # a reading of fewer ticks than this is weighted as if it were this many
TERM_COST, LOWER_ORDER_COST, NEGATIVE_COST = 1.0, 0.7, 1.5  # the simplest sum should win
DRIFTS = (0, 0.8, 2.5)  # per doubling, as multiples of the scatter
NOISE_FLOOR = 0.012  # no sum gets credit for fitting closer, unless one fits far closer still
SPIKE_SIZE, SPIKE_COST = 0.7, 1.5  # a typical size, relative, and the log-odds against having one
STEP_SIZE, STEP_COST = 0.3, 1.5  # likewise, for a cache that fills
COEFFICIENT_RANGE = 2.0  # how loosely a coefficient is known beforehand, as a multiple of itself
MINORITY_COST = 2.5  # for each factor e by which a leading term falls short of the whole cost
INDEPENDENT_SIZES = 24  # beyond this many for each variable, more sizes add no certainty
PASS_BELOW, VIOLATED_ABOVE = 0.12, 0.88  # the chance that a table's cost outgrows the claim
NARROWEST_RANGE = 4  # of sizes, in which one power can be told from the next
UNLIKE = 4  # the factor by which repeats must part, or a cost fall, before the rows are doubted
