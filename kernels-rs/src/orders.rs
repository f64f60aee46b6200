//! A thread for each whole order: one of a population, or one order with two jobs exchanged.

use crate::abi::flag;
use crate::evaluation::Evaluation;
use crate::request::{Place, Request};
use crate::{Block, Buffer};

#[inline(always)]
pub(crate) fn evaluate<B: Block, E: Evaluation>(block: &B) {
    let request = Request::new(block);
    block.each_thread(
        #[inline(always)]
        |thread| {
            let Some(place) = request.place(thread) else { return };
            let (order, exchanged) = match request.has(flag::EXCHANGES) {
                true if place.source >= place.target => return,
                true => (0, [place.source, place.target]),
                false => (place.source, [0, 0]),
            };
            run::<B, E>(&request, &place, thread, order, exchanged);
        },
    );
}

#[inline(always)]
fn run<B: Block, E: Evaluation>(
    request: &Request<'_, B>,
    place: &Place,
    thread: u32,
    order: u32,
    [one, other]: [u32; 2],
) {
    let head = request.head(place);
    let mut evaluation = E::resume(&head, thread);
    for position in head.jobs..request.jobs {
        let from = match position {
            _ if position == one => other,
            _ if position == other => one,
            _ => position,
        };
        let job = request.job_of(order, from);
        let end = evaluation.run(request, job);
        if request.has(flag::ENDS) {
            request.block.store(Buffer::Answer, order * request.jobs + job, end);
        }
    }
    if !request.has(flag::ENDS) {
        request.answer(place, evaluation.values());
    }
}
