# A made-up endurance test, stopped at the eighth failure of 20 and judged by a fitted B10 life.
version: 1
item: Ball bearing 6206
unit: h
plan: {type: NUr, units: 20, failures: 8}
requirement: {b10: 300, confidence: 0.9, law: weibull}
failures: [512, 688, 794, 931, 1040, 1122, 1265, 1338]
