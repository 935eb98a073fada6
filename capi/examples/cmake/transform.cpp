// A transform from C++.
#include <polyntt.h>

#include <iostream>
#include <vector>

int main() {
    std::vector<uint32_t> data{1, 2, 3, 4};
    polyntt_ring *ring = nullptr;
    polyntt_ntt *plan = nullptr;
    const bool failed = polyntt_ring_new(769, &ring) ||
                        polyntt_ntt_new(ring, data.size(), 0, 0, &plan) ||
                        polyntt_ntt_forward_u32(plan, data.data(), data.size());
    if (failed) {
        std::cerr << polyntt_last_error() << '\n';
    } else {
        std::cout << data[0] << ' ' << data[1] << ' ' << data[2] << ' ' << data[3] << '\n';
    }
    polyntt_ntt_free(plan);
    polyntt_ring_free(ring);
    return failed;
}
