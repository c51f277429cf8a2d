#include "cluster/orders.h"

#include <sched.h>
#include <time.h>

void pp_say(const pp_cluster *cluster, int to, pp_order_word word, const void *body, size_t size) {
    cluster->send(to, PP_CHANNEL_ORDERS, &(uint64_t){word}, sizeof(uint64_t), body, size);
}

void pp_announce(const pp_cluster *cluster, pp_order_word word, const void *body, size_t size) {
    for (int rank = 1; cluster && rank < cluster->ranks; rank++) pp_say(cluster, rank, word, body, size);
}

void pp_pass_record(const pp_cluster *cluster, int to, const void *record, size_t size) {
    const size_t most_backlog = 1 << 20;
    for (int round = 0; cluster->backlog() > most_backlog; round++) pp_idle(round);
    pp_say(cluster, to, PP_SAY_RECORD, record, size);
}

bool pp_hear(const pp_cluster *cluster, int from, pp_order *order) {
    if (!cluster->receive(from, PP_CHANNEL_ORDERS, &order->message)) return false;
    order->rest = (pp_unpacker){order->message.bytes, order->message.size, true};
    order->word = (pp_order_word)pp_unpack_number(&order->rest);
    return true;
}

pp_order pp_await(const pp_cluster *cluster, int from) {
    pp_order order;
    for (int round = 0; !pp_hear(cluster, from, &order); round += round < INT32_MAX) pp_idle(round);
    return order;
}

void pp_idle(int round) {
    const int eager_rounds = 200;
    if (round < eager_rounds)
        sched_yield();
    else
        nanosleep(&(struct timespec){.tv_nsec = round < 100 * eager_rounds ? 50000 : 1000000}, NULL);
}
