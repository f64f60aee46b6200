//! The one place where clues become roles and doubts.

use std::cmp::Reverse;

use pfsp_settings::{Doubt, DoubtKind};
use pfsp_text::internal::Account;

use crate::model::{Clue, Role, Table, TableLine, Voice, Weight};

const RIVAL: Role = Role::LeftOut("another column has that role");

/// The order of the `clues` does not matter:
///
/// 1. A line that is settled keeps its role.
/// 2. Of the clues about one line, the heaviest counts and speaks, and the others are silent.
/// 3. Of the lines that claim a role that only one can have, the heaviest gets it. A tie is asked about.
pub(crate) fn weigh(table: &mut Table, mut clues: Vec<Clue>, account: &mut Account) {
    clues.retain(|clue| {
        let line = table.line_mut(clue.is_row, clue.index);
        !line.is_settled || [line.role, Role::Undecided].contains(&clue.role)
    });
    let words = |clue: &Clue| match &clue.voice {
        Voice::Silent => String::new(),
        Voice::Warning(doubt) => doubt.to_string(),
        Voice::Question(error) => error.to_string(),
    };
    clues.sort_by_cached_key(|clue| {
        (clue.is_row, clue.index, Reverse((clue.weight, clue.role)), words(clue))
    });
    clues.dedup_by_key(|clue| (clue.is_row, clue.index));

    let mut claims: Vec<&mut Clue> =
        clues.iter_mut().filter(|clue| clue.role.is_single()).collect();
    claims.sort_by_key(|clue| (clue.role, Reverse(clue.weight)));
    for rivals in claims.chunk_by_mut(|one, other| one.role == other.role) {
        settle(table, rivals);
    }
    for Clue { is_row, index, role, weight, voice } in clues {
        let line = table.line_mut(is_row, index);
        (line.role, line.is_settled) = (role, line.is_settled || weight == Weight::Final);
        match voice {
            Voice::Warning(doubt) if !account.warnings.contains(&doubt) => account.warn(doubt),
            Voice::Question(error) => account.questions.push(error),
            _ => {}
        }
    }
}

/// The `rivals` claim one role, and the heaviest comes first.
fn settle(table: &mut Table, rivals: &mut [&mut Clue]) {
    let (role, weight) = (rivals[0].role, rivals[0].weight);
    let is_taken = table.lines().any(|line| line.role == role);
    let lines: Vec<TableLine> =
        rivals.iter().map(|clue| table.line_mut(clue.is_row, clue.index).clone()).collect();
    let tied = rivals.iter().take_while(|clue| clue.weight == weight).count();
    for (clue, line) in rivals.iter_mut().zip(&lines).skip(usize::from(!is_taken)) {
        **clue = match clue.weight {
            Weight::Hint => Clue::sure(line, line.role, Weight::Hint),
            _ if is_taken || tied > 1 => Clue::sure(line, RIVAL, Weight::Word),
            _ => {
                let why = format!("{} has the {}", lines[0].title(), role.noun());
                Clue::likely(line, RIVAL, &why, &[role])
            }
        };
    }
    if tied > 1 && !is_taken && weight > Weight::Hint {
        let predicate = format!("speaks of {}, and so does {}.", role.noun(), lines[1].title());
        let offer = |doubt: Doubt, line: &TableLine| doubt.offer("say which counts", line.to(role));
        let doubt = lines[..tied].iter().fold(lines[0].says(DoubtKind::Extra, &predicate), offer);
        *rivals[0] = Clue::stop(&lines[0], doubt);
    }
}
