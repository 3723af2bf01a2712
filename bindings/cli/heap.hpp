#pragma once

namespace cli {

// Tunes the allocator for a short process, in which page faults cost more than the analysis does.
// A library must leave that to its host, so it is done here.
void prepare_heap();

}  // namespace cli
