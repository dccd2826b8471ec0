"""What a column's name says about it."""

import re
import unicodedata

_TIME = re.compile(
    r"t|(?:time|year|yr|month|week|day|date|hour|minute|second|generation|step|period)s?"
    r"|datetime|timestamp|timestep|doy|jahr|monat|woche|tage?|zeit|datum|années?|annee|mois|jours?"
    r"|temps|años?|ano|anno|mes|semana|d[ií]as?|fecha|tiempo|jaar|dag|tijd|år|rok|год|дата|день"
    r"|время|年|日期"
)
_TIME_UNIT = re.compile(r"[(\[](?:s|min|h|hrs?|hours|d|days|weeks|months|yrs?|years)[)\]]")
_UNIT = re.compile(
    r"[(\[].*|.*[/%#°].*|[x×*]? ?10.*|units?|counts?|numbers?|no\.?|ind\.?|individuals|animals"
    r"|cells|pelts|(?:in )?(?:thousand|million|percent)s?.*|per .*|[mk]?[gml]|years|yr|days"
)
_SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|mean|average|avg|median|min|max|minimum|maximum|sd|stdev|std"
    r"|summe|gesamt|mittelwert|somme|moyenne|suma|totale|totaal|итого)\b.*"
)
_REMARKS = (
    r"(?:.*[ /&])?(?:note|comment|remark|(?:be|an)merkung|notiz|kommentar|remarque|commentaire"
    r"|nota|comentario|observacion|opmerking)(?:e?[sn])?"
)
_NOTES = re.compile(rf"{_REMARKS}|(?:observer|source|site|plot|station|treatment)s?")
_ASIDE = re.compile(
    rf"{_REMARKS}|(?:observer|counter|recorder|surveyor|collector|technician|initial|who"
    r"|beobachter|observateur|observador|source|weather|wetter|météo|flag|quality)s?"
    r"(?: name| initials| id)?|.* (?:by|time)"
)
_GROUP = re.compile(
    r"(?:(?:study|sampling|survey|field) )?"
    r"(?:site|plot|station|treatment|trt|rep|replicate|group|location|block|tank|flask|culture|jar"
    r"|trial|run|experiment|series|transect|lake|pond|island|region|habitat|sex|strain|kind)"
    r"(?:[ .]?(?:id|no|number|name|code))?"
)
_CODE = re.compile(
    r"(?:.*[ .])?(?:id|code|sample|record|observation|label|file|photo)(?: no| number| #)?"
)
_MEASUREMENT = re.compile(
    r"°|\b(?:temp(?:\b|erat)|anomal|index|change|diff|growth|rate|resid|depth|elev|lat(?:itude)?\b|lon(?:g|gitude)?$|log(?:\b|\d)"
    r"|ln\b|nao\b|soi\b|wind\b|rain(?:fall)?\b|precip|tm(?:in|ax|ean)"
    r"|clouds?\b|effort$|duration)"
)
_DAY_OF_YEAR = re.compile(r"doy|yday|jday|julian(?:.day)?|day.?of.?(?:the )?year")
_SHORT_TIME = re.compile(r"(?:hr|wk|sec|gen)s?|mins|yday|jday|julian")
_ROW_NUMBER = re.compile(
    r"#|№|no|nr|id|obs|index|row|rownames|row ?(?:number|no|id)|unnamed: 0(?:\.\d)?|\.\.\.1|level 0"
)
_SPECIES = re.compile(r"species|species name|sp|spp|taxon|animal|organism|population|variable")


def plain(name: str) -> str:
    """A name without the differences of case, accents' encoding and spacing that mean nothing."""
    words = unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split()
    return " ".join(words).rstrip(".:")


def stem(name: str) -> str:
    """A name without its unit, or the number of its repeat: "time" from "Time (days)"."""
    return re.sub(r" ?[(\[,].*| in \w+$|\.\d+$", "", plain(name[:200]))


def is_time(name: str) -> bool:
    """Whether this is "year", "Time (days)" or the like."""
    return bool(_TIME.fullmatch(stem(name)))


def is_time_heading(name: str) -> bool:
    """Whether this names the time, as "year" does, and is not just its unit, as "years" may be."""
    return is_time(name) and not is_unit(name)


def mentions_time(name: str) -> bool:
    """Whether this is "census year" or the like, but not "kills per day"."""
    words = re.split(r"[ .-]", stem(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    worded = any(word == "elapsed" or (len(word) > 1 and is_time(word)) for word in words)
    worded |= bool(_SHORT_TIME.fullmatch(stem(name)))
    return "per" not in words and (worded or bool(_TIME_UNIT.search(plain(name))))


def is_day_of_year(name: str) -> bool:
    """Whether this is "doy", "Julian day" or the like."""
    return bool(_DAY_OF_YEAR.fullmatch(stem(name)))


def is_cyclic(name: str) -> bool:
    """Whether such a time usually starts again each year, as "month" and "day of year" do."""
    return is_day_of_year(name) or stem(name) in ("month", "monat", "mois", "mes")


def is_calendar(name: str) -> bool:
    """Whether such a column says when each row was counted, if only by the season."""
    cycles = ("season", "quarter", "weekday", "tide", "moon")
    return is_time(name) or mentions_time(name) or stem(name) in cycles


def is_unit(name: str) -> bool:
    """Whether this is "(kg)", "ind./ml", "thousands" or the like."""
    return bool(_UNIT.fullmatch(plain(name[:200])))


def is_unit_column(name: str) -> bool:
    """Whether such a column gives the unit of each row's count."""
    return stem(name) in ("unit", "units")


def is_summary(name: str) -> bool:
    """Whether this is "Total", "Mean count" or the like."""
    return bool(_SUMMARY.fullmatch(stem(name)))


def is_notes(name: str) -> bool:
    """Whether such a column holds text as a rule, although a cell of it may be a number."""
    return bool(_NOTES.fullmatch(stem(name)))


def is_aside(name: str) -> bool:
    """Whether such a column remarks on each count, as "observer" does, and names no series."""
    return bool(_ASIDE.fullmatch(stem(name)))


def is_group(name: str) -> bool:
    """Whether this is "site", "Tank no." or the like."""
    return bool(_GROUP.fullmatch(stem(name))) or is_treatment(name)


def is_treatment(name: str) -> bool:
    """Whether such a label may also change midway through one series, as a "dose" may."""
    return stem(name) in ("treatment", "trt", "dose", "condition")


def is_code(name: str) -> bool:
    """Whether this is "sample", "trap id" or the like."""
    return bool(_CODE.fullmatch(stem(name))) and "per " not in plain(name)


def is_measurement(name: str) -> bool:
    """Whether this is "temperature" or the like, which is no count, and may be negative."""
    return bool(_MEASUREMENT.search(plain(name[:200])))


def is_row_number(name: str) -> bool:
    """Whether this is "#", "id", "row" or the like."""
    return bool(_ROW_NUMBER.fullmatch(plain(name)))


def is_species(name: str) -> bool:
    """Whether such a column says which species each row counts."""
    return bool(_SPECIES.fullmatch(stem(name)))
