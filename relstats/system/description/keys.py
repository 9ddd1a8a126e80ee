"""The keys of a model. Users' files hold them, so none can be renamed or taken away."""

FORMAT_VERSION = 1
"""Goes up only if a file of this version would otherwise come to mean something else."""

DIAGRAM_ONLY = ("blocks", "repair", "loads", "triggers", "causes")
MODEL = (
    *("version", "name", "unit", "parameters", "components"),
    *("structure", "failure", "states", "transitions", *DIAGRAM_ONLY),
)
WAYS_TO_FAIL = ("life", "reliability", "probability")
COMPONENT = (*WAYS_TO_FAIL, "repair", "dormancy", "factors", "costs", "max_units", "label")
FITTED_LAW = ("data", "law", "fix")
REPAIR = ("crews", "priority", "when_down")
LOAD = ("component", "factor", "while_up", "while_down")
