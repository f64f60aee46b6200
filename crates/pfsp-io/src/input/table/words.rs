//! What headings and labels say about their cells. Besides English, the lists have the commonest
//! words in German, French, Spanish and Polish; other words lead to a question, or to a note.

const JOB: &[&str] = &[
    "job", "jobs", "j", "order", "orders", "task", "tasks", "item", "part", "product", "lot",
    "auftrag", "commande", "tâche", "pedido", "trabajo", "tarea", "zadanie", "zlecenie",
];
const MACHINE: &[&str] = &[
    "machine",
    "machines",
    "m",
    "mc",
    "station",
    "stage",
    "operation",
    "op",
    "maschine",
    "máquina",
    "maszyna",
];
const ID: &[&str] = &[
    "id", "ids", "no", "nr", "num", "number", "name", "index", "idx", "code", "ref", "sku", "lp",
    "unnamed", "wo", "po",
];
const TOTAL: &[&str] = &[
    "total",
    "totals",
    "subtotal",
    "sum",
    "σ",
    "∑",
    "summe",
    "gesamt",
    "somme",
    "totale",
    "totaal",
    "suma",
    "razem",
    "łącznie",
    "ogółem",
    "итого",
    "合计",
    "合計",
];
const STATISTIC: &[&str] =
    &["average", "avg", "mean", "median", "min", "max", "minimum", "maximum"];
const REMARK: &[&str] = &[
    "note",
    "notes",
    "comment",
    "comments",
    "remark",
    "remarks",
    "description",
    "bemerkung",
    "uwagi",
    "notas",
];
const NOT_A_TIME: &[&str] = &[
    "due",
    "duedate",
    "deadline",
    "date",
    "release",
    "arrival",
    "quantity",
    "qty",
    "count",
    "pieces",
    "pcs",
    "units",
    "amount",
    "demand",
    "size",
    "priority",
    "prio",
    "weight",
    "price",
    "cost",
    "profit",
    "penalty",
    "customer",
    "week",
    "year",
    "start",
    "end",
    "termin",
    "menge",
    "anzahl",
    "priorität",
    "quantité",
    "échéance",
    "cantidad",
    "fecha",
    "ilość",
    "priorytet",
];

/// The lower-case words of a label, without digits, and with `JobID` as two.
fn words(label: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in label.chars().take(200) {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() || c == '∑' { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

fn has(label: &str, list: &[&str]) -> bool {
    words(label).iter().any(|word| list.contains(&word.as_str()))
}

fn only(label: &str, lists: &[&[&str]]) -> bool {
    let words = words(label);
    !words.is_empty()
        && words.iter().all(|word| lists.iter().any(|list| list.contains(&word.as_str())))
}

fn begins(label: &str, list: &[&str]) -> bool {
    words(label).first().is_some_and(|word| list.contains(&word.as_str()))
}

/// `Job`, `Order no.` or `#`; but not `Job 1` or `M1`, which head times.
pub(super) fn heads_ids(label: &str) -> bool {
    let numbered = label.contains(|c: char| c.is_ascii_digit()) && !label.starts_with("Unnamed");
    label == "#"
        || (!numbered
            && (only(label, &[JOB, MACHINE, ID])
                || words(label).last().is_some_and(|word| ID.contains(&word.as_str()))))
}

/// A heading that no machine has, wherever its column stands. A single letter could be one's.
pub(super) fn surely_heads_ids(label: &str) -> bool {
    heads_ids(label)
        && only(label, &[JOB, ID])
        && label.chars().count() > 1
        && !label.starts_with("Unnamed")
}

pub(super) fn names_job(label: &str) -> bool {
    begins(label, JOB)
}

pub(super) fn names_machine(label: &str) -> bool {
    begins(label, MACHINE)
}

/// A name that only looks like a formula is not one.
pub(super) fn is_total(label: &str) -> bool {
    has(label, TOTAL) && !label.starts_with(['=', '@', '+', '-'])
}

/// `min` or `[h]`.
pub(super) fn is_unit(label: &str) -> bool {
    const UNITS: &[&str] = &[
        "s", "sec", "seconds", "m", "mm", "min", "mins", "minutes", "h", "hh", "hr", "hrs",
        "hours", "d", "days",
    ];
    only(label, &[UNITS]) && !label.contains(|c: char| c.is_ascii_digit())
}

/// A row that sums up the others. `Total Oil order` is a job, so the label must say little else.
pub(super) fn is_summary(label: &str) -> bool {
    const FILLER: &[&str] =
        &["grand", "time", "times", "load", "work", "minutes", "hours", "h", "per", "of", "all"];
    (has(label, TOTAL) || has(label, STATISTIC))
        && only(label, &[TOTAL, STATISTIC, FILLER, MACHINE])
        && !names_machine(label)
}

pub(super) fn is_remark(label: &str) -> bool {
    has(label, REMARK)
}

pub(super) fn may_not_be_a_time(label: &str) -> bool {
    has(label, NOT_A_TIME) || only(label, &[STATISTIC])
}

/// What `M1` and `M2` have in common; `None` if the label has no number.
pub(super) fn stem(label: &str) -> Option<Vec<String>> {
    label.contains(|c: char| c.is_ascii_digit()).then(|| words(label))
}
