//! The completion times of the sequence itself, which its neighbours share up to their first change.

use pfsp_step::Finished;

use crate::job::{Job, first_head, job_before};
use crate::request::Request;
use crate::{Block, Buffer::Work};

/// A cell needs those before it in its row and its column, so each diagonal is one parallel step.
#[inline(always)]
pub(crate) fn compute<B: Block, const LINE: bool>(block: &B) {
    let request = Request::new(block);
    let (jobs, machines) = (request.jobs, request.machines);
    block.each_thread(
        #[inline(always)]
        |thread| {
            let mut column = thread;
            while column < request.heads_row(1) {
                block.store(Work, column, first_head::<B, LINE>(&request, column));
                column += block.threads();
            }
        },
    );
    for diagonal in 0..jobs + machines - 1 {
        block.each_thread(
            #[inline(always)]
            |thread| {
                let mut machine = thread;
                while machine < machines && machine <= diagonal {
                    if diagonal - machine < jobs {
                        complete::<B, LINE>(&request, diagonal - machine, machine);
                    }
                    machine += block.threads();
                }
            },
        );
    }
}

#[inline(always)]
fn complete<B: Block, const LINE: bool>(request: &Request<'_, B>, position: u32, machine: u32) {
    let block = request.block;
    let (before, own) =
        (request.heads_row(position) + machine, request.heads_row(position + 1) + machine);
    let job =
        Job::<B, LINE>::after(request, job_before(request, position), request.job_at(position));
    let arrival = if machine == 0 { job.release() } else { block.load(Work, own - 1) };
    let done =
        arrival.max(block.load(Work, before) + job.setup(machine)) + u64::from(job.time(machine));
    block.store(Work, own, done);
    if machine + 1 == request.machines {
        let mut setup = 0;
        for each in 0..request.machines {
            setup += job.setup(each);
        }
        let so_far = [block.load(Work, before + 1), block.load(Work, before + 2)];
        let [first, second] = job.add_to(so_far, request.tallies(), Finished { end: done, setup });
        block.store(Work, own + 1, first);
        block.store(Work, own + 2, second);
    }
}
