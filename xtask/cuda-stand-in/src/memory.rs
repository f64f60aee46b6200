//! Memory that knows its bounds, and which of its bytes have been written.

use std::ops::Range;

pub(crate) struct Region {
    bytes: Vec<u8>,
    written: Vec<bool>,
}

impl Region {
    pub(crate) fn new(length: usize) -> Self {
        Self { bytes: vec![0; length], written: vec![false; length] }
    }

    pub(crate) fn read(&self, offset: u64, length: usize) -> Result<&[u8], String> {
        let range = self.range(offset, length)?;
        if self.written[range.clone()].contains(&false) {
            return Err(format!("uninitialised read at offset {offset}"));
        }
        Ok(&self.bytes[range])
    }

    pub(crate) fn write(&mut self, offset: u64, bytes: &[u8]) -> Result<(), String> {
        let range = self.range(offset, bytes.len())?;
        self.written[range.clone()].fill(true);
        self.bytes[range].copy_from_slice(bytes);
        Ok(())
    }

    fn range(&self, offset: u64, length: usize) -> Result<Range<usize>, String> {
        if offset.saturating_add(length as u64) > self.bytes.len() as u64 {
            return Err(format!(
                "out of bounds: {length} bytes at offset {offset} of {}",
                self.bytes.len()
            ));
        }
        Ok(offset as usize..offset as usize + length)
    }
}

/// Allocations lie this far apart, and addresses are never used twice, so that a wrong index or a
/// stale pointer cannot land in another one.
const SPACING_BITS: u32 = 40;

#[derive(Default)]
pub(crate) struct DeviceMemory {
    regions: Vec<Option<Region>>,
}

impl DeviceMemory {
    pub(crate) fn allocate(&mut self, length: usize) -> u64 {
        self.regions.push(Some(Region::new(length)));
        (self.regions.len() as u64) << SPACING_BITS
    }

    pub(crate) fn free(&mut self, address: u64) -> Result<(), String> {
        match self.locate(address)? {
            (_, 0) => self.regions[(address >> SPACING_BITS) as usize - 1] = None,
            _ => return Err(format!("{address:#x} is not the start of an allocation")),
        }
        Ok(())
    }

    /// The region that holds an address, and the offset in it.
    pub(crate) fn locate(&mut self, address: u64) -> Result<(&mut Region, u64), String> {
        let region = self
            .regions
            .get_mut(((address >> SPACING_BITS) as usize).wrapping_sub(1))
            .and_then(Option::as_mut);
        let region =
            region.ok_or_else(|| format!("out of bounds: {address:#x} is in no allocation"))?;
        Ok((region, address % (1 << SPACING_BITS)))
    }

    pub(crate) fn allocations(&self) -> usize {
        self.regions.iter().flatten().count()
    }
}
