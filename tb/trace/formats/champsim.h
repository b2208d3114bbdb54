// ChampSim's binary records. A record is a fetch, then its loads, then its stores.
#pragma once

#include "tb/io/byte_stream.h"
#include "tb/trace/trace.h"

namespace pagewave {

// kChampsim or kCloudsuite if the first bytes look like such records, else kAuto.
TraceFormat recognise_records(std::string_view start);

std::unique_ptr<Trace> read_records(ByteStream bytes, TraceFormat format,
                                    const TraceOptions& options);

}  // namespace pagewave
