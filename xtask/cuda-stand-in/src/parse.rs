//! Parses the integer subset of PTX that the kernels use, with the near relatives that another
//! version of the compiler may choose, and refuses everything else.

use std::collections::HashMap;

/// The first registers: a constant zero, and the special ones. The parameters follow.
pub(crate) const SPECIAL_REGISTERS: [&str; 4] = ["", "%tid.x", "%ntid.x", "%ctaid.x"];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Space {
    Global,
    Shared,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Move,
    Add,
    Subtract,
    Negate,
    Multiply,
    MultiplyAdd,
    Divide,
    Remainder,
    Min,
    Max,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,
    BitField,
    InsertBits,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Select,
    /// Stands before the parts of a vector access, and faults unless its address is a multiple of this.
    Aligned(u64),
    Load(Space),
    Store(Space),
    AtomicAdd,
    Branch(usize),
    Barrier,
    Return,
    Trap,
}

/// The value of a register plus a constant.
#[derive(Clone, Copy, Default)]
pub(crate) struct Operand {
    pub(crate) register: usize,
    pub(crate) constant: u64,
}

#[derive(Clone)]
pub(crate) struct Instruction {
    pub(crate) operation: Operation,
    /// The bits of the inputs, and of the result.
    pub(crate) input_mask: u64,
    pub(crate) output_mask: u64,
    /// The inputs' sign bit if they are signed, else 0.
    pub(crate) sign: u64,
    /// The instruction runs only if this register has this value.
    pub(crate) guard: (usize, u64),
    pub(crate) operands: [Operand; 5],
    pub(crate) text: String,
}

pub(crate) struct Kernel {
    pub(crate) name: String,
    /// All are 64 bits wide.
    pub(crate) parameters: usize,
    pub(crate) registers: usize,
    pub(crate) code: Vec<Instruction>,
}

pub(crate) fn module(ptx: &str) -> Result<Vec<Kernel>, String> {
    let lines: Vec<&str> =
        ptx.lines().map(|line| line.split("//").next().unwrap_or_default().trim()).collect();
    let text = lines.join("\n");
    let mut parts = text.split(".visible .entry ");
    let mut shared = "";
    for line in parts.next().unwrap_or_default().lines().filter(|line| !line.is_empty()) {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [".version" | ".target", _] | [".address_size", "64"] => {}
            [".extern", ".shared", .., name] => shared = name.trim_end_matches("[];"),
            _ => return Err(format!("unknown directive `{line}`")),
        }
    }
    parts.map(|entry| kernel(entry, shared)).collect()
}

fn kernel(entry: &str, shared: &str) -> Result<Kernel, String> {
    let (name, rest) = entry.split_once('(').ok_or("an entry has no parameters")?;
    let (parameters, body) = rest.split_once(')').ok_or("an entry has no body")?;
    let mut registers: HashMap<&str, usize> = SPECIAL_REGISTERS.into_iter().zip(0..).collect();
    for parameter in parameters.split(',').map(str::trim).filter(|parameter| !parameter.is_empty())
    {
        let name =
            parameter.strip_prefix(".param .u64 ").and_then(|rest| rest.split(' ').next_back());
        registers.insert(name.ok_or(format!("unknown parameter `{parameter}`"))?, registers.len());
    }
    let parameters = registers.len() - SPECIAL_REGISTERS.len();

    let (mut labels, mut statements, mut count) = (HashMap::new(), Vec::new(), 0);
    for line in body.lines().filter(|line| {
        !["", "{", "}"].contains(line) && !line.starts_with(".reg") && !line.starts_with(".pragma")
    }) {
        if let Some(label) = line.strip_suffix(':') {
            labels.insert(label, count);
        } else {
            statements.push(line);
            count += lanes(line).map_or(1, |lanes| lanes + 1);
        }
    }
    let (mut names, mut code) = (Names { registers, labels, shared }, Vec::new());
    for text in statements {
        let unknown = || format!("unknown instruction `{text}`");
        let instruction = names.instruction(text).ok_or_else(unknown)?;
        match lanes(text) {
            Some(lanes) => code.extend(by_lane(&instruction, lanes).ok_or_else(unknown)?),
            None => code.push(instruction),
        }
    }
    Ok(Kernel { name: name.into(), parameters, registers: names.registers.len(), code })
}

/// The number of values that a vector instruction moves.
fn lanes(text: &str) -> Option<usize> {
    [(".v2.", 2), (".v4.", 4)]
        .into_iter()
        .find(|(mark, _)| text.contains(mark))
        .map(|(_, lanes)| lanes)
}

/// A vector load as a check of its alignment, and a load for each lane.
fn by_lane(load: &Instruction, lanes: usize) -> Option<Vec<Instruction>> {
    let Operation::Load(_) = load.operation else { return None };
    let (address, bytes) = (load.operands[lanes], u64::from(load.input_mask.count_ones() / 8));
    let part = |operation, target: Operand, offset: u64| {
        let mut part = Instruction { operation, ..load.clone() };
        part.operands[0] = target;
        part.operands[1] = Operand { constant: address.constant.wrapping_add(offset), ..address };
        part
    };
    let mut parts = vec![part(Operation::Aligned(lanes as u64 * bytes), address, 0)];
    parts.extend(
        (0..lanes).map(|lane| part(load.operation, load.operands[lane], lane as u64 * bytes)),
    );
    // A lane that is loaded into the address's register must come last.
    parts[1..].sort_by_key(|part| part.operands[0].register == address.register);
    Some(parts)
}

struct Names<'a> {
    registers: HashMap<&'a str, usize>,
    labels: HashMap<&'a str, usize>,
    shared: &'a str,
}

impl<'a> Names<'a> {
    fn instruction(&mut self, text: &'a str) -> Option<Instruction> {
        if let Some(unpacking) = text.strip_prefix("{ .reg .b32 tmp; mov.b64 {tmp, ") {
            return self.upper_half(unpacking, text);
        }
        let separates = |c: char| c.is_whitespace() || ",[]{}".contains(c);
        let mut words =
            text.strip_suffix(';')?.split(separates).filter(|word| !word.is_empty()).peekable();
        let guard = match words.next_if(|word| word.starts_with('@')) {
            Some(guard) => (
                self.operand(guard.trim_start_matches(['@', '!']))?.register,
                u64::from(!guard.contains('!')),
            ),
            None => (0, 0),
        };
        let (opcode, words): (&str, Vec<&str>) = (words.next()?, words.collect());
        let mut operands = [Operand::default(); 5];
        let (operation, input_mask, output_mask) = match (opcode, &words[..]) {
            ("bra" | "bra.uni", [label]) => (Operation::Branch(*self.labels.get(label)?), 0, 0),
            ("bar.sync", ["0"]) => (Operation::Barrier, 0, 0),
            ("ret" | "exit", []) => (Operation::Return, 0, 0),
            ("trap", []) => (Operation::Trap, 0, 0),
            _ => {
                for (index, word) in words.iter().enumerate() {
                    *operands.get_mut(index)? = self.operand(word)?;
                }
                typed_operation(&opcode.replace(".v2", "").replace(".v4", ""))?
            }
        };
        let is_signed = [".s8", ".s16", ".s32", ".s64"].iter().any(|kind| opcode.ends_with(kind));
        let sign = if is_signed { input_mask ^ (input_mask >> 1) } else { 0 };
        Some(Instruction {
            operation,
            input_mask,
            output_mask,
            sign,
            guard,
            operands,
            text: text.into(),
        })
    }

    /// LLVM takes a word's upper half by unpacking both. `unpacking` is the rest of `text`, from the target on.
    fn upper_half(&mut self, unpacking: &'a str, text: &str) -> Option<Instruction> {
        let (target, source) = unpacking.strip_suffix("; }")?.split_once("}, ")?;
        let mut shift = self.instruction("shr.u64 0, 0, 32;")?;
        [shift.operands[0], shift.operands[1]] = [self.operand(target)?, self.operand(source)?];
        Some(Instruction { text: text.into(), ..shift })
    }

    fn operand(&mut self, word: &'a str) -> Option<Operand> {
        let number = |text: &str| match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None => text.parse::<i128>().ok().map(|value| value as u64),
        };
        // Shared memory has addresses of its own, which begin at 0.
        if let Some(constant) = number(word).or((word == self.shared).then_some(0)) {
            return Some(Operand { register: 0, constant });
        }
        let (name, offset) = word.split_once('+').unwrap_or((word, "0"));
        if ["%p", "%r", "%rs", "%rd"].contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
        {
            let next = self.registers.len();
            self.registers.entry(name).or_insert(next);
        }
        Some(Operand { register: *self.registers.get(name)?, constant: number(offset)? })
    }
}

/// The operation of an opcode such as `add.s32`, with the masks of its inputs and its result.
fn typed_operation(opcode: &str) -> Option<(Operation, u64, u64)> {
    use Operation::*;
    let mask = |kind: &str| match kind.get(1..)? {
        _ if kind == "pred" => Some(1),
        bits @ ("8" | "16" | "32" | "64") if kind.starts_with(['b', 'u', 's']) => {
            Some(u64::MAX >> (64 - bits.parse::<u32>().ok()?))
        }
        _ => None,
    };
    let (name, kind) = opcode.rsplit_once('.')?;
    let input = mask(kind)?;
    let operation = match (name, kind.starts_with('s')) {
        ("mov" | "ld.param" | "cvta.to.global", _) => Move,
        ("cvt.u16" | "cvt.u32" | "cvt.u64" | "cvt.s16" | "cvt.s32" | "cvt.s64", _) => {
            return Some((Move, input, mask(&name[4..])?));
        }
        ("mul.wide", _) => {
            return Some((Multiply, input, input << input.count_ones().min(32) | input));
        }
        ("mad.wide", _) => {
            return Some((MultiplyAdd, input, input << input.count_ones().min(32) | input));
        }
        ("add", _) => Add,
        ("sub", _) => Subtract,
        ("neg", _) => Negate,
        ("mul.lo", _) => Multiply,
        ("mad.lo", _) => MultiplyAdd,
        ("min", _) => Min,
        ("max", _) => Max,
        ("setp.eq", _) => Equal,
        ("setp.ne", _) => NotEqual,
        ("setp.lt", _) => Less,
        ("setp.le", _) => LessOrEqual,
        ("setp.gt", _) => Greater,
        ("setp.ge", _) => GreaterOrEqual,
        ("selp", _) => Select,
        ("bfe", _) => BitField,
        ("bfi", _) => InsertBits,
        // The rest are known only for unsigned types.
        (_, true) => return None,
        ("div", _) => Divide,
        ("rem", _) => Remainder,
        ("and", _) => And,
        ("or", _) => Or,
        ("xor", _) => Xor,
        ("not", _) => Not,
        ("shl", _) => ShiftLeft,
        ("shr", _) => ShiftRight,
        ("ld.global" | "ld.global.nc", _) => Load(Space::Global),
        ("ld.shared", _) => Load(Space::Shared),
        ("st.global", _) => Store(Space::Global),
        ("st.shared", _) => Store(Space::Shared),
        ("atom.global.add", _) => AtomicAdd,
        _ => return None,
    };
    Some((operation, input, input))
}
