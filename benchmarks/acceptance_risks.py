"""The exact risks of designed plans against a seeded simulation, and the time to design them.

Run from the project's root: python -m benchmarks.acceptance_risks
"""

import time

from relstats.acceptance.planning import plan_mtbf, plan_reliability
from tests.acceptance.simulated import play

RUNS = 1_000_000
GOALS = [
    (plan_mtbf, 3, 1, 0.1, 0.2),
    (plan_mtbf, 2, 1, 0.1, 0.1),
    (plan_mtbf, 1.5, 1, 0.05, 0.05),
    (plan_reliability, 0.99, 0.95, 0.1, 0.1),
    (plan_reliability, 0.999, 0.998, 0.05, 0.05),
]


def main():
    print("levels | risks | plan | α exact, simulated | β exact, simulated | mean length | CPU s")
    for design, good, bad, alpha, beta in GOALS:
        for sequential in False, True:
            started = time.process_time()
            plan = design(good, bad, alpha, beta, sequential=sequential)
            seconds = time.process_time() - started
            rejected = 1 - play(plan, good, RUNS, seed=1)[0].mean()
            accepted = play(plan, bad, RUNS, seed=2)[0].mean()
            print(
                f"{good}, {bad} | {alpha}, {beta} | {'sequential' if sequential else 'fixed'} | "
                f"{plan.producer_risk:.4f}, {rejected:.4f} | {plan.consumer_risk:.4f}, "
                f"{accepted:.4f} | {plan.expected_time['acceptable']:.4g} | {seconds:.2f}"
            )
    started = time.process_time()
    largest = plan_mtbf(1.1, 1, 0.1, 0.1, sequential=True)
    print(f"{largest.accept_failures + 1} failures: {time.process_time() - started:.1f} CPU s")


if __name__ == "__main__":
    main()
