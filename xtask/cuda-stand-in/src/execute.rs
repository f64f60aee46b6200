//! Runs a launch. Each thread runs alone as far as its next barrier, which is the schedule most
//! likely to show a missing one.

use crate::memory::{DeviceMemory, Region};
use crate::parse::{Instruction, Kernel, Operation, SPECIAL_REGISTERS, Space};

/// A GPU would hang, or be reset by its watchdog.
const MOST_BRANCHES: u64 = 1 << 27;
const UNSET_REGISTER: u64 = 0xbad0_bad0_bad0_bad0;

/// The order in which blocks, and the threads of a block, take their turns.
#[derive(Clone, Copy)]
pub(crate) enum Schedule {
    Forwards,
    Backwards,
    OddThenEven,
}

impl Schedule {
    pub(crate) const ALL: [Self; 3] = [Self::Forwards, Self::Backwards, Self::OddThenEven];

    fn turns(self, count: u32) -> impl Iterator<Item = u32> {
        (0..count).map(move |turn| match self {
            Self::Forwards => turn,
            Self::Backwards => count - 1 - turn,
            Self::OddThenEven => (2 * turn + 1) % (count | 1),
        })
    }
}

pub(crate) struct Grid {
    pub(crate) blocks: u32,
    pub(crate) threads: u32,
    pub(crate) shared_bytes: u32,
    pub(crate) arguments: Vec<u64>,
}

struct Thread {
    next: usize,
    registers: Vec<u64>,
}

pub(crate) fn launch(
    kernel: &Kernel,
    grid: &Grid,
    schedule: Schedule,
    global: &mut DeviceMemory,
) -> Result<(), String> {
    for block in schedule.turns(grid.blocks) {
        let mut memory = Memory { global, shared: Region::new(grid.shared_bytes as usize) };
        let new_thread = |thread: u32| {
            let special: [u64; SPECIAL_REGISTERS.len()] =
                [0, thread.into(), grid.threads.into(), block.into()];
            let mut registers = [&special[..], &grid.arguments].concat();
            registers.resize(kernel.registers, UNSET_REGISTER);
            Thread { next: 0, registers }
        };
        let mut threads: Vec<Thread> = (0..grid.threads).map(new_thread).collect();
        loop {
            let mut stops = Vec::new();
            for index in schedule.turns(grid.threads) {
                let thread = &mut threads[index as usize];
                stops.push(thread.run(&kernel.code, &mut memory).map_err(|fault| {
                    let text = kernel
                        .code
                        .get(thread.next - 1)
                        .map_or("the end", |instruction| &instruction.text);
                    format!(
                        "{fault}, at `{text}` of {}, block {block}, thread {index}",
                        kernel.name
                    )
                })?);
            }
            stops.dedup();
            match stops[..] {
                [None] => break,
                [Some(_)] => {}
                _ => return Err(format!("divergent barrier in {}, block {block}", kernel.name)),
            }
        }
    }
    Ok(())
}

struct Memory<'a> {
    global: &'a mut DeviceMemory,
    shared: Region,
}

impl Memory<'_> {
    fn locate(
        &mut self,
        space: Space,
        address: u64,
        length: usize,
    ) -> Result<(&mut Region, u64), String> {
        if address & (length as u64 - 1) != 0 {
            return Err(format!("misaligned access to {address:#x}"));
        }
        if space == Space::Shared {
            Ok((&mut self.shared, address as u32 as u64))
        } else {
            self.global.locate(address)
        }
    }

    fn load(&mut self, space: Space, address: u64, length: usize) -> Result<u64, String> {
        let (region, offset) = self.locate(space, address, length)?;
        Ok(region
            .read(offset, length)?
            .iter()
            .rfold(0, |value, &byte| value << 8 | u64::from(byte)))
    }

    fn store(
        &mut self,
        space: Space,
        address: u64,
        length: usize,
        value: u64,
    ) -> Result<(), String> {
        let (region, offset) = self.locate(space, address, length)?;
        region.write(offset, &value.to_le_bytes()[..length])
    }
}

impl Thread {
    /// Returns the place of the barrier that it has reached, or `None` if it has ended.
    fn run(
        &mut self,
        code: &[Instruction],
        memory: &mut Memory<'_>,
    ) -> Result<Option<usize>, String> {
        let mut branches = 0;
        loop {
            self.next += 1;
            let instruction = code.get(self.next - 1).ok_or("no return")?;
            if self.registers[instruction.guard.0] & 1 != instruction.guard.1 {
                continue;
            }
            let raw = |index: usize| {
                self.registers[instruction.operands[index].register]
                    .wrapping_add(instruction.operands[index].constant)
            };
            let extended = |index| {
                ((raw(index) & instruction.input_mask) ^ instruction.sign)
                    .wrapping_sub(instruction.sign)
            };
            let (a, b) = (extended(1), extended(2));
            let ordering =
                || if instruction.sign == 0 { a.cmp(&b) } else { (a as i64).cmp(&(b as i64)) };
            let length = || instruction.input_mask.trailing_ones() as usize / 8;
            let result = match instruction.operation {
                Operation::Move => a,
                Operation::Add => a.wrapping_add(b),
                Operation::Subtract => a.wrapping_sub(b),
                Operation::Negate => a.wrapping_neg(),
                Operation::Multiply => a.wrapping_mul(b),
                Operation::MultiplyAdd => a.wrapping_mul(b).wrapping_add(raw(3)),
                Operation::Divide => a.checked_div(b).ok_or("division by zero")?,
                Operation::Remainder => a.checked_rem(b).ok_or("division by zero")?,
                Operation::Min => [a, b][usize::from(ordering().is_gt())],
                Operation::Max => [a, b][usize::from(ordering().is_lt())],
                Operation::And => a & b,
                Operation::Or => a | b,
                Operation::Xor => a ^ b,
                Operation::Not => !a,
                Operation::ShiftLeft => a.unbounded_shl(raw(2) as u32),
                Operation::ShiftRight => a.unbounded_shr(raw(2) as u32),
                Operation::BitField if instruction.sign != 0 => {
                    let above = 64_u32.saturating_sub(raw(3) as u32);
                    let field = (a as i64).unbounded_shr(raw(2) as u32);
                    field.unbounded_shl(above).unbounded_shr(above) as u64
                }
                Operation::BitField => {
                    a.unbounded_shr(raw(2) as u32) & !u64::MAX.unbounded_shl(raw(3) as u32)
                }
                Operation::InsertBits => {
                    let field =
                        (!u64::MAX.unbounded_shl(raw(4) as u32)).unbounded_shl(raw(3) as u32);
                    a.unbounded_shl(raw(3) as u32) & field | b & !field
                }
                Operation::Equal => (a == b).into(),
                Operation::NotEqual => (a != b).into(),
                Operation::Less => ordering().is_lt().into(),
                Operation::LessOrEqual => ordering().is_le().into(),
                Operation::Greater => ordering().is_gt().into(),
                Operation::GreaterOrEqual => ordering().is_ge().into(),
                Operation::Select => {
                    if raw(3) & 1 == 1 {
                        a
                    } else {
                        b
                    }
                }
                Operation::Aligned(bytes) if raw(1).is_multiple_of(bytes) => continue,
                Operation::Aligned(_) => return Err(format!("misaligned access to {:#x}", raw(1))),
                Operation::Load(space) => memory.load(space, raw(1), length())?,
                Operation::AtomicAdd => {
                    let before = memory.load(Space::Global, raw(1), length())?;
                    memory.store(Space::Global, raw(1), length(), before.wrapping_add(b))?;
                    before
                }
                Operation::Store(space) => {
                    memory.store(space, raw(0), length(), a)?;
                    continue;
                }
                Operation::Branch(target) if branches < MOST_BRANCHES => {
                    (self.next, branches) = (target, branches + 1);
                    continue;
                }
                Operation::Branch(_) => return Err("endless loop".into()),
                Operation::Trap => return Err("trap".into()),
                Operation::Barrier => return Ok(Some(self.next)),
                Operation::Return => return Ok(None),
            };
            self.registers[instruction.operands[0].register] = result & instruction.output_mask;
        }
    }
}
