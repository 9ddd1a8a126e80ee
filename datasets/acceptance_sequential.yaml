# A made-up sequential test that is still running. Its boundaries are designed from the risks.
version: 1
item: Power supply PS-24
unit: h
plan: {type: sequential, units: 10}
requirement: {acceptable: 2000, rejectable: 1000, producer_risk: 0.1, consumer_risk: 0.1}
failures:
  - {time: 95, serial: PS-06, description: Fan stopped}
  - {time: 310, serial: PS-02, description: Output out of tolerance}
  - {time: 480, serial: PS-09, description: Fuse blown}
elapsed: 560
