//! The stand-in catches what it claims to catch.

use crate::driver::Driver;
use crate::execute::{Grid, Schedule, launch};
use crate::memory::DeviceMemory;
use crate::parse::module;

fn ptx(body: &str) -> String {
    let start = "ld.param.b64 %rd1, [out];\nmov.u32 %r1, %tid.x;";
    format!(
        ".extern .shared .b8 shared[];\n.visible .entry test(.param .u64 out)\n{{\n{start}\n{}\nret;\n}}",
        body.replace("; ", ";\n")
    )
}

/// Runs three threads, and returns the byte at `out`.
fn run(body: &str, schedule: Schedule) -> Result<u8, String> {
    let mut memory = DeviceMemory::default();
    let out = memory.allocate(8);
    let grid = Grid { blocks: 1, threads: 3, shared_bytes: 8, arguments: vec![out] };
    launch(&module(&ptx(body))?[0], &grid, schedule, &mut memory)?;
    Ok(memory.locate(out)?.0.read(0, 1)?[0])
}

#[test]
fn faults_are_named() {
    let cases = [
        ("sin.f32 %r2, %r1;", "unknown instruction"),
        ("div.s32 %r2, %r1, 1;", "unknown instruction"),
        ("mov.u32 %r2, %laneid;", "unknown instruction"),
        ("st.global.b32 [%rd1+8], %r1;", "out of bounds"),
        ("st.shared.u32 [shared], %r1; st.shared.u32 [8], %r1;", "out of bounds"),
        ("st.global.b32 [%rd1+2], %r1;", "misaligned"),
        ("ld.global.b32 %r2, [%rd1];", "uninitialised"),
        ("ld.shared.u32 %r2, [shared];", "uninitialised"),
        ("setp.eq.b32 %p1, %r1, 0; @%p1 bar.sync 0;", "divergent barrier"),
        ("setp.eq.b32 %p1, %r1, 0; @%p1 bar.sync 0; @!%p1 bar.sync 0;", "divergent barrier"),
    ];
    for (body, fault) in cases {
        assert!(run(body, Schedule::Forwards).unwrap_err().contains(fault), "{body}");
    }
}

#[test]
fn each_schedule_lets_another_thread_win_a_race() {
    let last = |schedule| run("st.global.b32 [%rd1], %r1;", schedule).unwrap();
    assert_eq!(last(Schedule::Forwards), 2);
    assert_eq!(last(Schedule::Backwards), 0);
    let first_wins = "setp.eq.b32 %p1, %r1, 2; @!%p1 st.global.b32 [%rd1], %r1;";
    assert_eq!(run(first_wins, Schedule::Forwards), Ok(1));
    assert_eq!(run(first_wins, Schedule::OddThenEven), Ok(0));
}

#[test]
fn arithmetic_wraps_at_its_width() {
    let body = "add.s32 %r2, 4294967295, 8; mul.wide.u32 %rd2, %r2, -1; shr.u64 %rd3, %rd2, 32; st.global.b64 [%rd1], %rd3;";
    assert_eq!(run(body, Schedule::Forwards), Ok(6));
    for (instruction, low_byte) in [
        ("max.s32 %r2, -1, 5", 5),
        ("max.u32 %r2, -1, 5", 255),
        ("bfe.u32 %r2, 0x7f30, 4, 6", 0x33),
        ("bfe.s32 %r2, 0x7f30, 4, 6", 0xf3),
    ] {
        assert_eq!(
            run(&format!("{instruction}; st.global.b32 [%rd1], %r2;"), Schedule::Forwards),
            Ok(low_byte)
        );
    }
}

#[test]
fn launch_limits_are_enforced_and_leaks_counted() {
    let mut driver = Driver::default();
    let (module, stream) = (driver.load(&ptx("")).unwrap(), driver.create_stream());
    for (blocks, threads, shared_bytes, allowed) in
        [(1, 1024, 49_152, true), (0, 1, 0, false), (1, 1025, 0, false), (1, 1, 49_153, false)]
    {
        let kernel = driver.kernel(driver.function(module, "test").unwrap()).unwrap();
        assert_eq!(
            driver
                .launch(kernel, Grid { blocks, threads, shared_bytes, arguments: vec![0] }, stream)
                .is_ok(),
            allowed
        );
    }
    assert!(driver.ledger().starts_with("leaked=2 "));
}

#[test]
fn every_instruction_of_the_shipped_kernels_is_known() {
    let shipped = include_str!("../../../crates/pfsp-cuda/kernels.ptx");
    assert_eq!(crate::parse::module(shipped).err(), None);
}

#[test]
fn bits_are_inserted_and_vectors_loaded() {
    let store = "st.global.b32 [%rd1], %r2;";
    assert_eq!(
        run(&format!("bfi.b64 %r2, 0x1d, 0xff, 2, 4; {store}"), Schedule::Forwards),
        Ok(0xf7)
    );
    let fill = "st.global.b64 [%rd1], 0x700000005;";
    let load = format!("{fill} ld.global.v2.u32 {{%r3, %r2}}, [%rd1]; {store}");
    assert_eq!(run(&load, Schedule::Forwards), Ok(7));
    let misaligned = format!("{fill} ld.global.v2.u16 {{%r3, %r2}}, [%rd1+2];");
    assert!(run(&misaligned, Schedule::Forwards).unwrap_err().contains("misaligned"));
}

#[test]
fn an_event_waits_only_for_the_work_before_it_and_spins_unless_it_blocks() {
    let mut driver = Driver::default();
    let (stream, event) = (driver.create_stream(), driver.create_event(false));
    driver.record(event, stream).unwrap();
    driver.enqueue(stream, Box::new(|_| Err("it has run".into()))).unwrap();
    assert_eq!(driver.synchronize(event), Ok(()));
    assert!(driver.ledger().contains("spins=1 "));
    driver.record(event, stream).unwrap();
    assert_eq!(driver.synchronize(event).unwrap_err().1, "it has run");
}
