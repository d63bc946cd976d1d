"""Regular expressions. The functions, `Pattern` and `Match` are native."""

__all__ = (
    "match fullmatch search sub subn split findall finditer compile purge escape error Pattern Match "
    "A I L M S X U ASCII IGNORECASE LOCALE MULTILINE DOTALL VERBOSE UNICODE NOFLAG RegexFlag"
).split()
