//! Section V and Figure 2 of the paper: a block for each target, a thread for each source.

use crate::Block;
use crate::abi::flag;
use crate::evaluation::Evaluation;
use crate::request::{Place, Request};
use crate::select::{self, Record};

#[inline(always)]
pub(crate) fn evaluate<B: Block, E: Evaluation>(block: &B) {
    let request = Request::new(block);
    block.each_thread(
        #[inline(always)]
        |thread| {
            let mut record = Record::NONE;
            if let Some(place) = request.place(thread) {
                let values = neighbour::<B, E>(&request, &place, thread);
                if request.has(flag::TABLE) {
                    request.answer(&place, values);
                } else {
                    record = select::offer(&request, place.source, place.target, values);
                }
            }
            record.share(block, thread);
        },
    );
    if !request.has(flag::TABLE) {
        select::keep_block_best(&request);
    }
}

/// The five phases of Figure 2. In all but the third, every thread runs the same job or waits.
#[inline(always)]
fn neighbour<B: Block, E: Evaluation>(
    request: &Request<'_, B>,
    place: &Place,
    thread: u32,
) -> [u64; 2] {
    let (source, target, head) = (place.source, place.target, request.head(place));
    let mut evaluation = E::resume(&head, thread);
    // One loop for all phases, so that a job's pass is compiled once.
    for phase in 1..6 {
        let (mut position, end) = match phase {
            1 => (head.jobs, target),
            2 => (target, target + u32::from(source < target)),
            3 => (source, source + 1),
            4 => (target, target + u32::from(source > target)),
            _ => (target + 1, request.jobs),
        };
        let removed = if phase == 3 { request.jobs } else { source };
        while position < end {
            if position != removed {
                evaluation.run(request, request.job_at(position));
            }
            position += 1;
        }
    }
    evaluation.values()
}
