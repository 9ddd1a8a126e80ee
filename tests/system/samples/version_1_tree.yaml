# Frozen: every later release must read this file, and find the same figures.
# It has no version, which means 1.
unit: h
parameters: {n: 2, slow: "max(1e-5, min(exp(-20), sqrt(4))) * log10(100) ^ 2 / 4 + ln(1)"}
components:
  Насос 1: {life: {rate: [1e-4, 2e-4, 4e-4]}, factors: {heat: 2, dust: 1.5}}
  P-101: {life: {mean: 50, unit: d}}
  normal: {life: {law: normal, mean: 900, sd: 200}}
  truncated: {life: {law: truncated_normal, mu: 400, sigma: 500}}
  lognormal: {life: {law: lognormal, mu: 7, sigma: 1.4}}
  weibull: {life: {law: weibull, shape: 2, mean: 900}}
  gamma: {life: {law: gamma, shape: 2.5, scale: 600}}
  rayleigh: {life: {law: rayleigh, sigma: 800}}
  threshold: {life: {law: weibull3, shape: 1.5, scale: 2000, threshold: 100}}
  loglogistic: {life: {law: loglogistic, shape: 3, reliability: 0.9, at: 500}}
  gumbel: {life: {law: gumbel_min, location: 2000, scale: 200}}
  fitted:
    life:
      data: version_1_fleet.csv
      law: weibull
      fix: {shape: 2}
      column: {time: Run, status: End}
      failure: broke
      where: {Model: K-80}
      input_unit: d
  timer: {life: {rate: slow}}
  guard: {probability: 0.3}
  alarm: {probability: 0.1}
  bypass: {reliability: 0.8}
blocks:
  ways: network(link(in, x, normal), arc(x, out, truncated), link(in, out, lognormal))
  vote: k_of_n(2, weibull, gamma, rayleigh)
  chain: series(threshold, parallel(loglogistic, gumbel), fitted, timer)
failure: or(and(Насос 1, P-101), at_least(2, ways, vote, chain), and(not(guard), xor(alarm, bypass), n * Насос 1))
