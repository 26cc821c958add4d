#include "benchmarks/heap.h"

#include <atomic>
#include <cstdlib>
#include <new>

namespace {

std::atomic<std::size_t> held = 0;
std::atomic<std::size_t> peak = 0;
std::size_t base = 0;
/// Each block begins with its size.
constexpr std::size_t header = alignof(std::max_align_t);

} // namespace

void* operator new(std::size_t size) {
    auto* block = static_cast<char*>(std::malloc(size + header));
    if (block == nullptr)
        throw std::bad_alloc();
    *reinterpret_cast<std::size_t*>(block) = size;
    if (const std::size_t now = held += size; now > peak)
        peak = now;
    return block + header;
}

void operator delete(void* pointer) noexcept {
    if (pointer == nullptr)
        return;
    char* block = static_cast<char*>(pointer) - header;
    held -= *reinterpret_cast<std::size_t*>(block);
    std::free(block);
}

void operator delete(void* pointer, std::size_t /*size*/) noexcept {
    operator delete(pointer);
}

std::size_t ptolemy::support::takePeakHeap() {
    const std::size_t bytes = peak - base;
    peak = base = held;
    return bytes;
}
