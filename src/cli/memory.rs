//! How much memory this process can have.

/// The least of the machine's memory, a container's limit, and what `ulimit -v` leaves.
#[cfg(target_os = "linux")]
pub fn available() -> Option<u64> {
    use esox::internal::RESERVED_ADDRESS_SPACE;
    use rustix::process::{Resource, getrlimit};

    let system = rustix::system::sysinfo();
    #[allow(clippy::useless_conversion, reason = "the fields are narrower on 32-bit systems")]
    let machine = u64::from(system.totalram + system.totalswap) * u64::from(system.mem_unit);
    let container = std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|limit| limit.trim().parse().ok());
    let address_space = getrlimit(Resource::As).current;
    let address_space = address_space.map(|limit| limit.saturating_sub(RESERVED_ADDRESS_SPACE));
    [Some(machine), container, address_space].into_iter().flatten().min()
}

/// Other systems move what does not fit to the disk, and let their swap files grow.
#[cfg(not(target_os = "linux"))]
pub fn available() -> Option<u64> {
    None
}
