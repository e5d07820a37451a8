"""Rates of convergence."""

from .drafts import DROP, honest


def beating(rate, F, **problem):
    observer = {"1": {"F": {"1": F}, "H": "[1]"}}
    return honest("rate", A=F, C="[0]", observer=observer, rate=rate, **problem)


HALVING = beating("3/4", "[1/2]")
DECAYING = beating("1", "[-2]", time="continuous")

LIES = {
    "a factor that is met, not beaten": (HALVING.about(rate="1/2"), "not shown to be stable"),
    "a decay that is met, not beaten": (DECAYING.about(rate="2"), "not shown to be stable"),
    "a rate that nobody gave": (DECAYING.about(rate=DROP), "positive rate"),
    "a rate that allows growth": (
        DECAYING.about(rate="-3", A="[2]", observer={"1": {"F": {"1": "[2]"}, "H": "[1]"}}),
        "positive rate",
    ),
    "a factor that allows growth": (
        HALVING.about(rate="3", A="[3/2]", observer={"1": {"F": {"1": "[3/2]"}, "H": "[1]"}}).claim(
            evidence=beating("1", "[1/2]").last["evidence"]
        ),
        "allows an error to grow",
    ),
}

FLAWS = {
    "a rate of 0 beside another claim": (honest("stable", A="[0]").about(rate="0"), "positive rate")
}
