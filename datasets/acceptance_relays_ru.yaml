# Вымышленный пример: 30 реле испытывают 2000 часов, отказавшие не заменяют.
version: 1
item: Реле времени РВ-7
serial_numbers: 2401–2430
unit: ч
plan: {type: "[N, Б, T]", units: 30, duration: 2000}
requirement: {reliability: 0.95, at: 500, confidence: 0.9}
failures:
  - {time: 260, serial: 2417, description: Обрыв обмотки}
  - {time: 735, serial: 2403, description: Залипание контактов}
  - {time: 1180, serial: 2422, description: Выдержка времени вне допуска}
  - {time: 1640, serial: 2409, description: Залипание контактов}
report:
  number: 42-И
  date: 2025-09-15
  laboratory: Испытательная лаборатория (пример)
  manufacturer: Завод-изготовитель (пример)
  conditions: Температура 25 ± 10 °C, номинальное напряжение, 60 включений в час
  started: 2025-06-02
  finished: 2025-08-25
