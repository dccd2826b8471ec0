"""What a column's name says about it."""

import re
import unicodedata

_TIME = (
    r"t|(?:time|year|yr|month|week|day|date|hour|minute|second|generation|step|period)s?"
    r"|datetime|timestamp|timestep|doy|jahr|monat|woche|tage?|zeit|datum|années?|annee|mois|jours?"
    r"|temps|años?|ano|anno|mes|semana|d[ií]as?|fecha|tiempo|jaar|dag|tijd|år|rok|год|дата|день"
    r"|время|年|日期"
)
_TIME_UNIT = r"[(\[](?:s|min|h|hrs?|hours|d|days|weeks|months|yrs?|years)[)\]]"
_UNIT = (
    r"[(\[].*|.*[/%#°].*|[x×*]? ?10.*|units?|counts?|numbers?|no\.?|ind\.?|individuals|animals"
    r"|cells|pelts|(?:in )?(?:thousand|million|percent)s?.*|per .*|[mk]?[gml]|years|yr|days"
)
_SUMMARY = (
    r"(?:(?:grand |sub)?totals?|sum|mean|average|avg|median|min|max|minimum|maximum|sd|stdev|std"
    r"|summe|gesamt|mittelwert|somme|moyenne|suma|totale|totaal|итого)\b.*"
)
_REMARKS = (
    r"(?:.*[ /&])?(?:note|comment|remark|(?:be|an)merkung|notiz|kommentar|remarque|commentaire"
    r"|nota|comentario|observacion|opmerking)(?:e?[sn])?"
)
_ASIDE = (
    rf"{_REMARKS}|(?:observer|counter|recorder|surveyor|collector|technician|initial|who"
    r"|beobachter|observateur|observador|source|weather|wetter|météo|flag|quality)s?"
    r"(?: name| initials| id)?|.* (?:by|time)"
)
_GROUP = (
    r"(?:(?:study|sampling|survey|field) )?"
    r"(?:site|plot|station|treatment|trt|rep|replicate|group|location|block|tank|flask|culture|jar"
    r"|trial|run|experiment|series|transect|lake|pond|island|region|habitat|sex|strain|kind)"
    r"(?:[ .]?(?:id|no|number|name|code))?"
)
_CODE = r"(?:.*[ .])?(?:id|code|sample|record|observation|label|file|photo)(?: no| number| #)?"
_MEASUREMENT = (
    r"°|\b(?:temp(?:\b|erat)|anomal|index|change|diff|growth|rate|resid|depth|elev|lat(?:itude)?\b"
    r"|lon(?:g|gitude)?$|log(?:\b|\d)|ln\b|nao\b|soi\b|wind\b|rain(?:fall)?\b|precip"
    r"|tm(?:in|ax|ean)|clouds?\b|effort$|duration)"
)
_ROW_NUMBER = (
    r"#|№|no|nr|id|obs|index|row|rownames|row ?(?:number|no|id)|unnamed: 0(?:\.\d)?|\.\.\.1|level 0"
)


def plain(name: str) -> str:
    """A name without the differences of case, accents' encoding and spacing that mean nothing."""
    words = unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split()
    return " ".join(words).rstrip(".:")


def stem(name: str) -> str:
    """A name without its unit, or the number of its repeat: "time" from "Time (days)"."""
    return re.sub(r" ?[(\[,].*| in \w+$|\.\d+$", "", plain(name[:200]))


def _stem_is(name: str, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, stem(name)))


def is_time(name: str) -> bool:
    """Whether this is "year", "Time (days)" or the like."""
    return _stem_is(name, _TIME)


def is_time_heading(name: str) -> bool:
    """Whether this names the time, as "year" does, and is not just its unit, as "years" may be."""
    return is_time(name) and not is_unit(name)


def mentions_time(name: str) -> bool:
    """Whether this is "census year" or the like, but not "kills per day"."""
    words = re.split(r"[ .-]", stem(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    worded = any(word == "elapsed" or (len(word) > 1 and is_time(word)) for word in words)
    short = _stem_is(name, r"(?:hr|wk|sec|gen)s?|mins|yday|jday|julian")
    return "per" not in words and (worded or short or bool(re.search(_TIME_UNIT, plain(name))))


def is_day_of_year(name: str) -> bool:
    """Whether this is "doy", "Julian day" or the like."""
    return _stem_is(name, r"doy|yday|jday|julian(?:.day)?|day.?of.?(?:the )?year")


def is_cyclic(name: str) -> bool:
    """Whether such a time usually starts again each year, as "month" and "day of year" do."""
    return is_day_of_year(name) or _stem_is(name, "month|monat|mois|mes")


def is_calendar(name: str) -> bool:
    """Whether such a column says when each row was counted, if only by the season."""
    return _stem_is(name, f"{_TIME}|season|quarter|weekday|tide|moon") or mentions_time(name)


def is_unit(name: str) -> bool:
    """Whether this is "(kg)", "ind./ml", "thousands" or the like."""
    return bool(re.fullmatch(_UNIT, plain(name[:200])))


def is_unit_column(name: str) -> bool:
    """Whether such a column gives the unit of each row's count."""
    return _stem_is(name, "units?")


def is_summary(name: str) -> bool:
    """Whether this is "Total", "Mean count" or the like."""
    return _stem_is(name, _SUMMARY)


def is_notes(name: str) -> bool:
    """Whether such a column holds text as a rule, although a cell of it may be a number."""
    return _stem_is(name, f"{_REMARKS}|(?:observer|source|site|plot|station|treatment)s?")


def is_aside(name: str) -> bool:
    """Whether such a column remarks on each count, as "observer" does, and names no series."""
    return _stem_is(name, _ASIDE)


def is_group(name: str) -> bool:
    """Whether this is "site", "Tank no." or the like."""
    return _stem_is(name, _GROUP) or is_treatment(name)


def is_treatment(name: str) -> bool:
    """Whether such a label may also change midway through one series, as a "dose" may."""
    return _stem_is(name, "treatment|trt|dose|condition")


def is_code(name: str) -> bool:
    """Whether this is "sample", "trap id" or the like."""
    return _stem_is(name, _CODE) and "per " not in plain(name)


def is_measurement(name: str) -> bool:
    """Whether this is "temperature" or the like, which is no count, and may be negative."""
    return bool(re.search(_MEASUREMENT, plain(name[:200])))


def is_row_number(name: str) -> bool:
    """Whether this is "#", "id", "row" or the like."""
    return bool(re.fullmatch(_ROW_NUMBER, plain(name)))


def is_species(name: str) -> bool:
    """Whether such a column says which species each row counts."""
    return _stem_is(name, "species(?: name)?|spp?|taxon|animal|organism|population|variable")
