"""Brings the tagged JSON of toml-test, and Python's own values, into a form that compares by value."""
import datetime
import json
import re


def moment(text):
    """Spells a date or time in one way, to the microsecond, as Python holds no more."""
    text = text.upper().replace(" ", "T").replace("Z", "+00:00").replace("-00:00", "+00:00")
    return re.sub(r"(\d\d:\d\d:\d\d)(?:\.(\d+))?",
                  lambda found: f"{found[1]}.{(found[2] or '')[:6]:0<6}", text, count=1)


def scalar(kind, text):
    if kind == "float":
        return kind, repr(float(text))
    return kind, moment(text) if "date" in kind or "time" in kind else text


def from_json(text):
    def convert(members):
        if isinstance(members.get("type"), str):
            return scalar(members["type"], members["value"])
        return members

    return json.loads(text, object_hook=convert)


def from_python(value):
    if isinstance(value, dict):
        return {key: from_python(item) for key, item in value.items()}
    if isinstance(value, list):
        return [from_python(item) for item in value]
    if isinstance(value, datetime.datetime):
        return scalar("datetime" if value.tzinfo else "datetime-local", value.isoformat())
    kind = {bool: "bool", int: "integer", float: "float", str: "string",
            datetime.date: "date-local", datetime.time: "time-local"}[type(value)]
    return scalar(kind, str(value).lower() if kind == "bool" else str(value))
