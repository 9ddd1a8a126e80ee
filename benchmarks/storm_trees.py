"""Storm's answers on the Galileo files named, as JSON on the last line. It needs stormpy."""

import json
import sys

import stormpy
import stormpy.dft


def answers(path):
    """The least and the greatest unreliability at time 1 and mean time to failure."""
    try:
        tree = stormpy.dft.prepare_for_analysis(stormpy.dft.load_dft_galileo_file(path))
        return [_at_end(tree, end) for end in ("min", "max")]
    except Exception:
        return None


def _at_end(tree, end):
    questions = stormpy.parse_properties(f'P{end}=? [F<=1 "failed"]; T{end}=? [F "failed"]')
    # Storm's pruning of irrelevant events changes its answer on some trees with seq.
    events = stormpy.dft.compute_relevant_events(questions, additional_relevant_names=["all"])
    return stormpy.dft.analyze_dft(tree, questions, relevant_events=events)


if __name__ == "__main__":
    print("\n" + json.dumps([answers(path) for path in sys.argv[1:]]))
