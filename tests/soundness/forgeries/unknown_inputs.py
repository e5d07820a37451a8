"""Whether some observer converges whatever w is."""

from .drafts import DROP, by_node, escape, honest, links, spectrum

KIND = "unknown-input-observer"
SHIFT = {"A": "[0 1; 0 0]", "Bw": "[0; 1]"}
YES = honest(KIND, C="[0 1]", **SHIFT)
LATE = honest(KIND, C="[1 0]", **SHIFT)
ZERO = honest(KIND, C="[-2 1]", **SHIFT)
ALONE = honest(KIND, A="[0]", Bw="[1]", C="[1]")
SENSOR = {"A": "[0]", "Bw": "[1]", "nodes": list("123"), "sensors": by_node("[1]")}
STAR = honest(KIND, edges=links("12 13"), **SENSOR)
CHAIN = honest(KIND, edges=links("12 23"), **SENSOR)
UNSTABLE = {"A": "[2 0; 0 0]", "Bw": "[0; 1]", "C": "[0 1]"}
TWO = {"A": "[2]", "Bw": "[0]", "nodes": list("12"), "sensors": by_node("[1]")}
HIDDEN = honest(KIND, **UNSTABLE | {"A": "[0 0; 0 0]"})


LIES = {
    "an input that enters T": (YES.about(Bw="[1; 0]"), "w enters the rows T"),
    "rows that move otherwise": (YES.about(A="[2 1; 0 0]"), "T A is not"),
    "an L that the rows do not give": (ALONE.about(C="[0]"), "L is not H T + J C"),
    "an unstable zero called stable": (
        HIDDEN.about(**UNSTABLE)
        .evidence("served.0.rows", F="[2]")
        .evidence("served.0.detects", stable=spectrum("[2]")),
        "an unstable zero moves",
    ),
    "a measurement that there is not": (
        honest(KIND, A="[2]", Bw="[0]", C="[1]")
        .about(C="[0]")
        .evidence("served.0.rows", F="[2]", G="[0]", H="[1]", J="[0]"),
        "R T is not M C",
    ),
    "a far sensor taken as near": (STAR.about(edges=links("12 23")), "no sensor at that lag"),
    "a node left out": (
        STAR.about(edges=links("12")).evidence("served.0", nodes=list("12")),
        "a node is left out",
    ),
    "a node that wants more": (
        honest(KIND, L="[0]", A="[0]", Bw="[1]", nodes=list("12")).about(wants={"2": "[1]"}),
        "want different functions",
    ),
    "an input that y shows": (LATE.about(C="[0 1]"), "hears of the input in time"),
    "an input that y shows earlier": (
        LATE.about(C="[0 1]").evidence(inputs="[1; 0]"),
        "hears of the input in time",
    ),
    "a near sensor taken as far": (CHAIN.about(edges=links("12 13")), "hears of the input in time"),
    "an input that leaves L x alone": (LATE.about(L="[1 0]"), "does not move L x"),
    "a rank failure called a zero": (LATE.values(reason="zero"), "reason"),
    "a zero that the sensor sees": (
        YES.claim(holds=False, values=ZERO.last["values"], evidence=ZERO.last["evidence"]).evidence(
            rows=YES.last["evidence"]["served"][0]["rows"]
        ),
        "see the direction",
    ),
    "a zero that leaves L x alone": (
        ZERO.about(L="[-2 1]").evidence("rows", H="[0]", J="[1]"),
        "does not show",
    ),
    "a sensor left out of a zero": (
        honest(KIND, **TWO).about(edges=links("12")),
        "lags",
    ),
    "no unknown input": (YES.about(Bw=DROP), "needs Bw"),
}

FLAWS = {
    "a lag past the size of the network": (
        STAR.evidence("served.0.rows", lags={"1": 10**9}),
        "from 0 to 3",
    ),
    "more filters than a certificate may ask for": (
        STAR.about(sensors=by_node([["1"]] * 150)).evidence("served.0.rows", lags={"1": 3}),
        "too many filters",
    ),
    "more steps than a run needs": (
        LATE.evidence(inputs=[["0"]] * 500 + [["1"]]),
        "from 1 to 402",
    ),
    "no step": (LATE.evidence(inputs=[]), "from 1 to"),
    "a stable mode as the zero": (ZERO.evidence(escape=escape("(1 0)", "1 0")), "is stable"),
}
