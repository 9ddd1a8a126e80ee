"""The sheet names and headers of a model workbook, in English, Russian and Ukrainian.

They are part of the file format, so they stand here and not in the catalogues of translations.
"""

from collections.abc import Mapping

from relstats.readers.vocabulary import fold

Words = Mapping[str, tuple[str, str, str]]

LANGUAGES = ("en", "ru", "uk")

SHEETS: Words = {
    "model": ("Model", "Модель", "Модель"),
    "components": ("Components", "Элементы", "Елементи"),
    "blocks": ("Blocks", "Блоки", "Блоки"),
    "parameters": ("Parameters", "Параметры", "Параметри"),
    "loads": ("Loads", "Нагрузки", "Навантаження"),
    "triggers": ("Triggers", "Зависимые отказы", "Залежні відмови"),
    "causes": ("Causes", "Причины", "Причини"),
    "states": ("States", "Состояния", "Стани"),
    "transitions": ("Transitions", "Переходы", "Переходи"),
    "help": ("Help", "Справка", "Довідка"),
}

MODEL_KEYS: Words = {
    "version": ("Version", "Версия", "Версія"),
    "name": ("Name", "Название", "Назва"),
    "unit": ("Unit", "Единица измерения", "Одиниця виміру"),
    "structure": ("Structure", "Структура", "Структура"),
    "failure": ("Failure", "Отказ", "Відмова"),
    "repair.crews": ("Crews", "Число бригад", "Кількість бригад"),
    "repair.priority": ("Priority", "Приоритет", "Пріоритет"),
    "repair.when_down": ("When down", "При отказе системы", "У разі відмови системи"),
}

COMMENT: Words = {"comment": ("Comment", "Примечание", "Примітка")}
COST = ("Cost", "Затраты", "Витрати")
STATES: Words = {
    "up": ("up", "работоспособно", "працездатний"),
    "down": ("down", "неработоспособно", "непрацездатний"),
}

_NAME = ("Name", "Имя", "Ім’я")
_COMPONENT = ("Component", "Элемент", "Елемент")
_VALUE = ("Value", "Значение", "Значення")
_EXPRESSION = ("Expression", "Выражение", "Вираз")

COLUMNS: Mapping[str, Words] = {
    "model": {"key": ("Key", "Ключ", "Ключ"), "value": _VALUE},
    "components": {
        "name": _COMPONENT,
        "label": ("Description", "Описание", "Опис"),
        "life.data": ("Log", "Журнал", "Журнал"),
        "life.law": ("Law", "Закон", "Закон"),
        "life.rate": ("Failure rate", "Интенсивность отказов", "Інтенсивність відмов"),
        "life.mean": ("Mean life", "Средняя наработка", "Середній наробіток"),
        "reliability": (
            "Reliability",
            "Вероятность безотказной работы",
            "Ймовірність безвідмовної роботи",
        ),
        "life.at": ("At time", "За время", "За час"),
        "probability": ("Probability of failure", "Вероятность отказа", "Ймовірність відмови"),
        "life": ("Life: other keys", "Наработка: другие ключи", "Наробіток: інші ключі"),
        "repair.mean": (
            "Mean repair time",
            "Среднее время восстановления",
            "Середня тривалість відновлення",
        ),
        "repair.rate": ("Repair rate", "Интенсивность восстановления", "Інтенсивність відновлення"),
        "repair.data": ("Repair log", "Журнал восстановлений", "Журнал відновлень"),
        "repair": ("Repair: other keys", "Восстановление: другие ключи", "Відновлення: інші ключі"),
        "dormancy": ("Dormancy", "Нагрузка в резерве", "Навантаження в резерві"),
        "factors": ("Factors", "Поправочные коэффициенты", "Поправкові коефіцієнти"),
        "max_units": ("Most units", "Наибольшее число", "Найбільша кількість"),
    },
    "blocks": {"name": _NAME, "value": _EXPRESSION},
    "parameters": {"name": _NAME, "value": _VALUE},
    "loads": {
        "component": _COMPONENT,
        "factor": ("Factor", "Коэффициент", "Коефіцієнт"),
        "while_up": ("While up", "Пока работает", "Поки працює"),
        "while_down": ("While down", "Пока не работает", "Поки не працює"),
    },
    "triggers": {
        "name": ("When this fails", "Если отказывает", "Якщо відмовляє"),
        "value": ("These fail too", "Отказывают также", "Відмовляють також"),
    },
    "causes": {"name": _NAME, "value": _EXPRESSION},
    "states": {"name": _NAME, "value": ("Up or down", "Работоспособность", "Працездатність")},
    "transitions": {
        "from": ("From", "Из", "Із"),
        "to": ("To", "В", "У"),
        "rate": ("Rate", "Интенсивность", "Інтенсивність"),
    },
}


def key_for(text: str, words: Words) -> str | None:
    """The key that a word in any of the languages stands for. The key itself serves too."""
    folded = fold(text)
    return next((k for k, names in words.items() if folded in map(fold, (k, *names))), None)
