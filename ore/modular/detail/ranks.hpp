#pragma once

// Work that other processes share. Each request starts with its kind, by which serve() routes it.

#include <memory>

#include <oremod/ore/modular/black_box.hpp>

namespace oremod::detail {

enum class Service : char { images = 'i', lift = 'l', text = 't' };

bool has_ranks();
/// Null if there are none, or another loop has them. That may be an outer one of this thread.
std::shared_ptr<Ranks> claimed_ranks();

/// Whether this process takes a share itself. Beside many ranks it has enough to do in feeding
/// them.
bool works_beside(const Ranks* ranks);

/// Hands each serve(request(i)) to `accept`, in order and one at a time, while later ones are being
/// served on the threads and ranks. The ranks may be null. Several threads call `request` at once.
/// A damaged reply is computed again.
void serve_in_order(Ranks* ranks, std::size_t count,
                    const std::function<std::string(std::size_t)>& request,
                    const std::function<void(std::size_t, std::string_view)>& accept);

}  // namespace oremod::detail
