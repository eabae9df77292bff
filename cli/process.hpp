#pragma once

// What the command needs of the operating system.

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include <oremod/cli/arguments.hpp>
#include <oremod/ore/arith/error.hpp>

namespace oremod::cli {

/// The decoded text of a file, or of standard input for "-".
std::string read_file(const std::string& path, std::size_t most_bytes);

/// Sets the job's inputs from --file, or from the path that `verify` is given.
void load_inputs(Arguments& arguments);

/// Buffered. Throws Unsupported if the output cannot be written.
void write_output(std::string_view text);
void flush_output();

/// The cause, then the line of the input with a mark under the place.
std::string describe(const Error& error, const Job& job);

Status status_of(const Error& error);

/// Runs the job under its threads, limits and time limit, with progress on a terminal. FLINT
/// cannot be interrupted, so when time or memory runs out `last_words` gets the cause and the
/// process ends with the status `undecided`.
Json run_guarded(const Arguments& arguments,
                 const std::function<void(const std::string&)>& last_words);

}  // namespace oremod::cli
