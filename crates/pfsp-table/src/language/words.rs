//! What headings and labels say. This is one kind of evidence among several, so the lists hold only
//! the commonest words: in English, German, French, Spanish and Polish, and a few others.

use pfsp_text::internal::names::composed;

/// Words with spaces between them. A `*` at either end stands for the rest of a compound.
#[derive(Clone, Copy)]
pub(crate) struct Words(pub(crate) &'static str);

macro_rules! lists {
    ($($(#[$doc:meta])* $name:ident = $words:literal;)*) => {
        $($(#[$doc])* pub(crate) const $name: Words = Words($words);)*
    };
}

lists! {
    JOB = "job jobs j order orders task tasks item part product lot auftrag auftrags* \
        fertigungsauftrag commande tâche pedido orden ordem ordine trabajo tarea zadanie zlecenie \
        заказ 订单 工单 工件";
    MACHINE = "machine machines m mc station stage operation op centre center workcentre \
        workcenter workstation resource department dept equipment maschine arbeitsplatz máquina \
        maquina centro poste macchina maszyna stanowisko станок 机器 设备";
    /// A place in a job's route.
    STEP = "op operation operations step seq sequence stage pos position vorgang* arbeitsgang \
        schritt *folge opération étape séquence paso etapa secuencia operación operacion fase \
        operacja krok kolejność 工序";
    /// Of those, the words that speak of nothing but the order. An operation's number may be a mere code.
    SEQUENCE = "seq sequence *folge séquence secuencia kolejność";
    ROUTE = "route routes routing routings arbeitsplan gamme ruta marszruta";
    /// A machine in some shops, and a job in others.
    PROCESS = "process activity prozess proceso proces";
    ID = "id ids no nr num number name index idx code ref sku lp unnamed wo po *nummer";
    /// What has a number, though not one that identifies a job.
    ARTICLE = "article artikel artículo material drawing ean serial";
    TOTAL = "total totals subtotal sum σ ∑ summe *summe gesamt* somme totale totaal suma razem \
        łącznie ogółem итого 合计 合計 小计";
    STATISTIC = "average avg mean median min max minimum maximum";
    REMARK = "note notes comment comments remark remarks description bemerkung uwagi notas";
    SETUP = "setup setups changeover changeovers rüst* umrüst* réglage réglages changement \
        changements preparación cambio cambios przezbrojeni* attrezzaggio 换型";
    /// The work itself, as against its set-up.
    RUN = "run runtime time times duration processing proc cycle p pt zeit dauer bearbeitung* \
        laufzeit temps durée tiempo duración duracion czas tempo durata tijd время 时间 工时";
    DUE = "due duedate duedates deadline deadlines *termin fällig* échéance délai vencimiento \
        plazo scadenza срок 交期";
    /// Also the names of stages, unless a date is spoken of.
    DELIVERY = "ship shipping delivery deliver dispatch promised promise need needed required \
        requested finish lieferdatum livraison entrega límite consegna dostawy";
    RELEASE = "release released releasedate arrival earliest freigabe* frühester liberación \
        llegada";
    READY = "ready available verfügbar disponible";
    WHEN = "date dates by from before datum ab bis fecha data";
    WEIGHT = "weight weights gewichtung waga";
    FAMILY = "family families *familie famille familia rodzina rüstgruppe";
    QUANTITY = "quantity qty count pieces pcs units amount demand *menge anzahl stück stk \
        stückzahl losgröße quantité qté cantidad piezas quantità aantal ilość sztuk количество 数量";
    /// What a time can be for.
    PER = "per pro je par por na";
    PIECE = "piece pieces pc pcs unit units part parts item items ea each teil teile stück stk st pièce pièces \
        pce pieza piezas ud uds unidad unidades szt sztuka sztukę sztuk";
    BATCH = "batch batches lot lots order job load run fixed charge los auftrag commande lote pedido \
        partia partię zlecenie";
    BASIS = "per basis basismenge";
    PRIORITY = "priority prio urgency importance priorität priorité prioridad priorytet";
    /// The priorities that have names, the most urgent first.
    HIGH = "high urgent rush hoch haute alta wysoki";
    MEDIUM = "medium normal standard mittel moyenne media średni";
    LOW = "low niedrig basse baja niski";
    LAG = "lag lags";
    STATUS = "status state zustand statut état estado situación stan";
    /// Of those, the words that may as well speak of a place or of a material.
    CONDITION = "state zustand état estado stan";
    DONE = "done finished complete completed closed shipped delivered dispatched invoiced erledigt fertig \
        fertiggestellt abgeschlossen beendet geliefert ausgeliefert versendet versandt terminé terminée fini finie fait \
        clôturé clôturée livré livrée expédié expédiée terminado terminada finalizado finalizada completado \
        completada hecho cerrado cerrada entregado entregada enviado gotowe gotowy zakończon* wykonan* \
        zrealizowan* zamknięt* wysłan*";
    CANCELLED = "cancelled canceled cancel void voided withdrawn deleted storniert storno annulliert abgebrochen \
        abgesagt gestrichen annulé annulée cancelado cancelada anulado anulada anulowan* odwołan*";
    /// `On hold` and `en attente` are these with a word of `AROUND_A_STATUS`.
    ON_HOLD = "hold onhold held paused suspended blocked stopped parked postponed gesperrt angehalten pausiert \
        zurückgestellt gestoppt suspendu suspendue bloqué bloquée pause attente suspendido suspendida \
        bloqueado bloqueada pausa pausado retenido espera wstrzyman* zawieszon* zablokowan*";
    OPEN = "open new planned scheduled released confirmed firm active started running progress process wip \
        production ready queued waiting pending todo do ok late urgent rush offen neu geplant freigegeben bestätigt \
        aktiv begonnen läuft arbeit bearbeitung ouvert ouverte nouveau nouvelle planifié planifiée prévu lancé \
        cours faire abierto abierta nuevo nueva planificado planificada pendiente liberado curso proceso \
        otwart* nowe nowy nowa zaplanowan* toku trakcie realizacji";
    AROUND_A_STATUS = "on in to en à w order job";
    NOT = "not no n false nicht nein non pas nie";
    YES = "yes y x true ja j oui sí si tak wahr vrai verdadero prawda";
    PASSED = "passed passiert durchlaufen passé passée pasado pasada przeszło przeszedł";
    REMAINING = "remaining restzeit restant restante pozostało";
    /// Other things that come as numbers.
    NOT_A_TIME = "date size price cost profit penalty customer week year start end fecha length \
        width height depth thickness diameter temperature länge breite höhe gewicht preis";
    /// Time that passes between machines, and the room there.
    BETWEEN = "cooling cooldown transport* transfer transit lag delay wait waiting queue buffer* \
        abkühl* kühlzeit puffer* warte* liegezeit refroidissement attente tampon enfriamiento espera \
        chłodzenie oczekiwanie bufor";
    /// Time in which a job needs no machine, unless that is an `OVEN`.
    DRYING = "dry drying dried *drying drytime cure curing cured *trocknen *trocknung* trocken trockenzeit* trockn* \
        aushärt* aushaert* härtezeit abbind* ablüft* ablueft* séchage sécher durcissement polymérisation secado secar curado suszeni* schnięci* \
        utwardzani*";
    OVEN = "oven ovens kiln furnace tunnel booth chamber press station machine cleaning clean mix \
        mixing blend blending autoclave cabinet *ofen *kammer *kabine *tunnel *schrank *anlage trockner* four étuve horno piec";
    /// What the sheets about a line are called.
    LINE_SHEET = "line settings setting options parameters stations buffers capacity downtime \
        maintenance breakdowns holidays hours parameter arbeitszeit* *ferien shifts shift calendar linie einstellungen stationen kapazität* \
        wartung feiertage schicht* kalender ligne paramètres calendrier horaires línea ajustes \
        configuración turnos festivos calendario linia ustawienia zmiany kalendarz";
    /// A date that only records when an order came or was changed.
    RECORDED = "order ordered created entered booked placed received printed updated modified \
        bestell* auftrags* erfass* angelegt commande création pedido zamówienia";
    /// What the jobs of a family have in common.
    SORT = "colour colours color colors type group material farbe typ couleur kolor";
    ACTUAL = "actual actuals ist réel real rzeczywisty";
    /// What a row may say about each machine.
    RESOURCES = "operators workers staff crew people capacity available availability efficiency \
        oee rate shifts kapazität verfügbar capacité capacidad";
    FROM = "from before previous prev von vorher de desde z od da van";
    TO = "to after next following nach zu vers à a hacia hasta na do naar";
    /// In place of a family: the line before its first job.
    START = "start initial first none idle empty anfang début inicio";
    ALL = "all any every line alle tous toutes todas todos wszystkie";
    FILLER = "the of for at on in per each de du der j i day time times start tardiness job \
        order product piece pc unit matrix table between";
}

const MEASURE_UNITS: &str =
    "mm cm km kg g t lb lbs l ml m² m³ ft inch % € $ £ EUR USD GBP CHF PLN zł °C rpm kW";

impl Words {
    fn holds(self, word: &str) -> bool {
        // On entries this short, bytes are much quicker than `str::split`.
        let word = word.as_bytes();
        self.0.as_bytes().split(|&byte| byte == b' ').any(|entry| match entry {
            [b'*', ending @ ..] => word.ends_with(ending),
            [stem @ .., b'*'] => word.starts_with(stem),
            _ => word == entry,
        })
    }

    pub(crate) fn is_in(self, label: &str) -> bool {
        self.position(label).is_some()
    }

    pub(crate) fn position(self, label: &str) -> Option<usize> {
        words(label).iter().position(|word| self.holds(word))
    }

    pub(crate) fn begins(self, label: &str) -> bool {
        self.position(label) == Some(0)
    }

    pub(crate) fn ends(self, label: &str) -> bool {
        words(label).last().is_some_and(|word| self.holds(word))
    }

    /// Whether the label has one of these words, and none but those of the `others` beside them.
    pub(crate) fn is_all_of(self, label: &str, others: &[Self]) -> bool {
        self.is_in(label) && without(label, &[&[self], others].concat()).is_empty()
    }
}

/// The lower-case words of a label, without digits, and with `JobID` as two and `set-up` as one.
pub(crate) fn words(label: &str) -> Vec<String> {
    let mut spaced = String::from(" ");
    for c in composed(label).chars().take(200) {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphabetic() || c == '∑' { c } else { ' ' });
    }
    let pairs = [
        (" set up", " setup"),
        (" change over", " changeover"),
        (" work cent", " cent"),
        (" work order", " order"),
        (" work station", " station"),
    ];
    let mut joined = spaced.to_lowercase();
    for (two, one) in pairs {
        if joined.contains(two) {
            joined = joined.replace(two, one);
        }
    }
    joined.split_whitespace().map(String::from).collect()
}

/// The words of a label that are in none of the lists.
pub(crate) fn without(label: &str, lists: &[Words]) -> Vec<String> {
    words(label).into_iter().filter(|word| !lists.iter().any(|list| list.holds(word))).collect()
}

pub(crate) fn has_digit(label: &str) -> bool {
    label.contains(|c: char| c.is_ascii_digit())
}

fn only(label: &str, lists: &[Words]) -> bool {
    !words(label).is_empty() && without(label, lists).is_empty()
}

/// `Job`, `Order no.` or `#`; but not `Job 1` or `M1`, which head times.
pub(crate) fn heads_ids(label: &str) -> bool {
    let numbered = has_digit(label) && !label.starts_with("Unnamed");
    label == "#" || (!numbered && (only(label, &[JOB, MACHINE, ID]) || ID.ends(label)))
}

/// A heading that no machine has, wherever its column stands. A single letter could be one's.
pub(crate) fn surely_heads_ids(label: &str) -> bool {
    let is_word = label.chars().count() > 1 && !label.starts_with("Unnamed");
    is_word && heads_ids(label) && only(label, &[JOB, ID])
}

/// `Curing` or `Lacquer dry`; but not `Drying oven` or `Dry cut`, which are machines.
pub(crate) fn names_drying(label: &str) -> bool {
    let is_adjective = Words("dry trocken").begins(label)
        && !without(label, &[DRYING, RUN, FILLER, Words("wait off out")]).is_empty();
    DRYING.is_in(label) && !OVEN.is_in(label) && !is_adjective
}

/// A name that only looks like a formula is not one.
pub(crate) fn is_total(label: &str) -> bool {
    TOTAL.is_in(label) && !label.starts_with(['=', '@', '+', '-'])
}

/// A label that says little but one of these words. `Total Oil order` is a job.
pub(crate) fn sums_up(label: &str, kind: Words) -> bool {
    const AROUND: Words = Words("grand time times load work minutes hours h per of all");
    kind.is_all_of(label, &[TOTAL, STATISTIC, AROUND, MACHINE]) && !MACHINE.begins(label)
}

/// What `M1` and `M2` have in common; `None` if the label has no number.
pub(crate) fn stem(label: &str) -> Option<Vec<String>> {
    has_digit(label).then(|| words(label))
}

/// The digits of `M12`, as a number.
pub(crate) fn number_in(label: &str) -> Option<u64> {
    label.chars().filter(char::is_ascii_digit).collect::<String>().parse().ok()
}

/// In other case, these are more often codes or sizes.
pub fn is_measure_unit(word: &str) -> bool {
    MEASURE_UNITS.split(' ').any(|unit| unit == word)
}
