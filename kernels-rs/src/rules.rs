//! Shops with rules: each thread runs the shared step on the shop's words and its shared memory.

use pfsp_step::internal::{
    Finished, Layout, Line, List, Machine, Span, State, Windows, rule, step,
};

use crate::Block;
use crate::abi::head::NO_JOB;
use crate::abi::request::TERMS;
use crate::abi::{machine, rules};
use crate::column::{InShared, Time};
use crate::evaluation::Evaluation;
use crate::fast::FreeTimes;
use crate::job::{Job, date};
use crate::request::{Head, Request};

pub(crate) struct Ruled<T> {
    column: InShared<T>,
    values: [u64; 2],
}

impl<T: Time> Evaluation for Ruled<T> {
    #[inline(always)]
    fn resume<B: Block>(head: &Head<'_, B>, thread: u32) -> Self {
        Self { column: InShared::at(head, thread), values: head.values() }
    }

    #[inline(always)]
    fn run<B: Block>(&mut self, request: &Request<'_, B>, number: u32) -> u64 {
        let line = Shop::of(request);
        let job = Route { line: &line, number, terms: Job::after(request, NO_JOB, number) };
        let mut state = Shared { block: line.block, column: self.column, layout: line.layout() };
        let Finished { end, setup } = step::<{ rule::ALL }, T>(&line, &job, &mut state);
        let finished = Finished { end: end.into(), setup: setup.into() };
        self.values = job.terms.add_to(self.values, request.tallies(), finished);
        finished.end
    }

    #[inline(always)]
    fn values(self) -> [u64; 2] {
        self.values
    }
}

struct Shop<'a, B> {
    block: &'a B,
    header: u32,
    machines: u32,
}

impl<'a, B: Block> Shop<'a, B> {
    #[inline(always)]
    fn of(request: &Request<'a, B>) -> Self {
        let header = (request.word(TERMS) >> 32) as u32;
        Self { block: request.block, header, machines: request.machines }
    }

    #[inline(always)]
    fn word(&self, index: u32) -> u32 {
        self.block.shop(self.header + index)
    }

    #[inline(always)]
    fn layout(&self) -> Layout {
        let (stations, places) = (self.word(rules::STATIONS), self.word(rules::PLACES));
        Layout::new(self.rules(), self.machines(), stations as usize, places as usize)
    }

    #[inline(always)]
    fn field(&self, machine: usize, field: u32) -> u32 {
        self.word(rules::MACHINES) + machine as u32 * machine::WORDS + field
    }

    #[inline(always)]
    fn span(&self, index: u32) -> Span {
        Span { first: self.block.shop(index) as usize, count: self.block.shop(index + 1) as usize }
    }
}

impl<B: Block> Line for Shop<'_, B> {
    #[inline(always)]
    fn rules(&self) -> u16 {
        self.word(rules::BITS) as u16
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.machines as usize
    }

    #[inline(always)]
    fn machine(&self, index: usize) -> Machine {
        let places = self.span(self.field(index, machine::PLACES));
        Machine {
            stations: self.span(self.field(index, machine::STATIONS)),
            places: (places.count != machine::NO_LIMIT as usize).then_some(places),
            max_wait: date(self.block, self.field(index, machine::MAX_WAIT)),
            is_unlike: self.block.shop(self.field(index, machine::UNLIKE)) != 0,
            is_unbroken: self.block.shop(self.field(index, machine::UNBROKEN)) != 0,
        }
    }

    #[inline(always)]
    fn downtime(&self, index: usize, station: Option<usize>) -> impl Windows {
        let pair = match station {
            Some(station) => {
                self.block.shop(self.field(index, machine::UNLIKE)) + 2 * station as u32
            }
            None => self.field(index, machine::WINDOWS),
        };
        Downtime { block: self.block, span: self.span(pair) }
    }
}

struct Downtime<'a, B> {
    block: &'a B,
    span: Span,
}

impl<B> Clone for Downtime<'_, B> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<B> Copy for Downtime<'_, B> {}

impl<B: Block> Windows for Downtime<'_, B> {
    #[inline(always)]
    fn count(self) -> usize {
        self.span.count
    }

    #[inline(always)]
    fn at(self, index: usize) -> [u64; 2] {
        let from = (self.span.first + 4 * index) as u32;
        [date(self.block, from), date(self.block, from + 2)]
    }
}

struct Route<'a, B> {
    line: &'a Shop<'a, B>,
    number: u32,
    terms: Job<'a, B, true>,
}

impl<B: Block> Route<'_, B> {
    /// Its word in a table that has `width` for each job.
    #[inline(always)]
    fn entry(&self, table: u32, width: u32, index: usize) -> u32 {
        self.line.block.shop(self.line.word(table) + self.number * width + index as u32)
    }
}

impl<B: Block, T: Time> pfsp_step::internal::Job<T> for Route<'_, B> {
    #[inline(always)]
    fn runs(&self) -> bool {
        true
    }

    #[inline(always)]
    fn may_visit(&self, machine: usize) -> bool {
        self.entry(rules::SKIPS, self.line.machines, machine) == 0
    }

    #[inline(always)]
    fn visits(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn first_machine(&self) -> T {
        self.entry(rules::ROUTES, 2, 0).into()
    }

    #[inline(always)]
    fn release(&self) -> T {
        T::narrow(self.terms.release())
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> T {
        self.terms.time(machine as u32).into()
    }

    #[inline(always)]
    fn time_on(&self, index: usize, station: usize) -> T {
        let (line, block) = (self.line, self.line.block);
        let stations = line.span(line.field(index, machine::STATIONS)).count as u32;
        let table = block.shop(line.field(index, machine::UNLIKE) + 1);
        // The mark of a station that the job cannot use has all bits set, in either width.
        T::narrow(date(block, table + 2 * (self.number * stations + station as u32)))
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> T {
        self.entry(rules::LAGS, self.line.machines, machine).into()
    }

    #[inline(always)]
    fn trace(&self) -> T {
        self.entry(rules::ROUTES, 2, 1).into()
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: T) -> T {
        let (first, stride) =
            (self.line.word(rules::CHANGEOVERS), self.line.word(rules::FAMILY_STRIDE));
        let from = (last.into() as u32).checked_sub(1).map(|family| first + family * stride);
        T::narrow(self.terms.setup_from(machine as u32, from))
    }
}

struct Shared<'a, B, T> {
    block: &'a B,
    column: InShared<T>,
    layout: Layout,
}

impl<B: Block, T: Time> State<T> for Shared<'_, B, T> {
    #[inline(always)]
    fn get(&self, list: List, index: usize) -> T {
        self.column.get(self.block, (self.layout.start(list) + index) as u32)
    }

    #[inline(always)]
    fn set(&mut self, list: List, index: usize, value: T) {
        self.column.set(self.block, (self.layout.start(list) + index) as u32, value);
    }
}
