"""Each law as Excel formulas. `{t}` is a time, `{p}` a share of failed units."""

from dataclasses import dataclass

from relstats.laws import Law, TruncatedNormal


@dataclass(frozen=True)
class ExcelLaw:
    reliability: str
    hazard: str
    quantile: str


_NORMAL_HAZARD = (
    "NORM.S.DIST(({t}-{mu})/{sigma},FALSE)/{sigma}/NORM.S.DIST(({mu}-{t})/{sigma},TRUE)"
)

# Excel reads -x^2 as (-x)^2, so every power under a minus has brackets of its own.
EXCEL_LAWS = {
    "exponential": ExcelLaw("EXP(-{rate}*{t})", "{rate}", "-LN(1-{p})/{rate}"),
    "normal": ExcelLaw(
        "NORM.S.DIST(({mean}-{t})/{sd},TRUE)",
        _NORMAL_HAZARD.replace("{mu}", "{mean}").replace("{sigma}", "{sd}"),
        "NORM.INV({p},{mean},{sd})",
    ),
    "truncated_normal": ExcelLaw(
        "NORM.S.DIST(({mu}-{t})/{sigma},TRUE)/NORM.S.DIST({mu}/{sigma},TRUE)",
        _NORMAL_HAZARD,
        "{mu}-{sigma}*NORM.S.INV((1-{p})*NORM.S.DIST({mu}/{sigma},TRUE))",
    ),
    "lognormal": ExcelLaw(
        "IF({t}>0,NORM.S.DIST(({mu}-LN({t}))/{sigma},TRUE),1)",
        "IF({t}>0,LOGNORM.DIST({t},{mu},{sigma},FALSE)/NORM.S.DIST(({mu}-LN({t}))/{sigma},TRUE),0)",
        "LOGNORM.INV({p},{mu},{sigma})",
    ),
    "weibull": ExcelLaw(
        "EXP(-(({t}/{scale})^{shape}))",
        "{shape}/{scale}*({t}/{scale})^({shape}-1)",
        "{scale}*(-LN(1-{p}))^(1/{shape})",
    ),
    "gamma": ExcelLaw(
        "1-GAMMA.DIST({t},{shape},{scale},TRUE)",
        "GAMMA.DIST({t},{shape},{scale},FALSE)/(1-GAMMA.DIST({t},{shape},{scale},TRUE))",
        "GAMMA.INV({p},{shape},{scale})",
    ),
    "rayleigh": ExcelLaw(
        "EXP(-(({t}/{sigma})^2)/2)", "{t}/{sigma}^2", "{sigma}*SQRT(-2*LN(1-{p}))"
    ),
    "weibull3": ExcelLaw(
        "EXP(-((MAX({t}-{threshold},0)/{scale})^{shape}))",
        "IF({t}>{threshold},{shape}/{scale}*(({t}-{threshold})/{scale})^({shape}-1),0)",
        "{threshold}+{scale}*(-LN(1-{p}))^(1/{shape})",
    ),
    "loglogistic": ExcelLaw(
        "1/(1+({t}/{scale})^{shape})",
        "{shape}/{scale}*({t}/{scale})^({shape}-1)/(1+({t}/{scale})^{shape})",
        "{scale}*({p}/(1-{p}))^(1/{shape})",
    ),
    "gumbel_min": ExcelLaw(
        "EXP(-EXP(({t}-{location})/{scale}))",
        "EXP(({t}-{location})/{scale})/{scale}",
        "{location}+{scale}*LN(-LN(1-{p}))",
    ),
}

_DEEPEST_CUT = -25.0
"""In standard deviations. Not far beyond it, Excel's normal tail is 0."""


def parameter_key(scope: str, law: Law, name: str) -> str:
    """The key of the cell that holds a fitted parameter."""
    return f"{scope}{law.name}.{name}"


def excel_law(law: Law, scope: str, time: str = "", share: str = "") -> ExcelLaw | None:
    """The formulas for the cells with these keys. None where Excel could not evaluate them."""
    values = law.parameters
    if isinstance(law, TruncatedNormal) and values["mu"] < _DEEPEST_CUT * values["sigma"]:
        return None
    cells = {name: f"[{parameter_key(scope, law, name)}]" for name in values}
    cells |= {"t": f"[{time}]", "p": f"[{share}]"}
    general = EXCEL_LAWS[law.name]
    texts = (general.reliability, general.hazard, general.quantile)
    return ExcelLaw(*(text.format(**cells) for text in texts))
