pub(crate) fn run() -> anyhow::Result<()> {
    crate::ptxas::check(&crate::ptx::shipped())
}
