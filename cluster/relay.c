#include "cluster/relay.h"

#include "cluster/orders.h"

/* An empty message says that no more will come in this run. */
static void send_on(const pp_cluster *cluster, const void *bytes, size_t size) {
    cluster->send((cluster->rank + cluster->ranks - 1) % cluster->ranks, PP_CHANNEL_FACES, bytes, size, NULL,
                  0);
}

static void send_face(void *user, const pp_face *face) {
    pp_relay *relay = user;
    send_on(relay->cluster, face, face->bytes);
    atomic_fetch_add_explicit(&relay->sent_bytes, face->bytes, memory_order_relaxed);
}

static void take_faces(pp_relay *relay) {
    const pp_cluster *cluster = relay->cluster;
    pp_message message;
    while (cluster && !relay->has_all_faces &&
           cluster->receive((cluster->rank + 1) % cluster->ranks, PP_CHANNEL_FACES, &message)) {
        relay->has_all_faces = message.size == 0;
        if (message.size > 0 && relay->sweeper.faces)
            pp_sweeper_deliver(&relay->sweeper, message.bytes);
        else
            free(message.bytes);
    }
}

static bool look_around(void *user, pp_fault *fault) {
    pp_relay *relay = user;
    if (atomic_flag_test_and_set(&relay->is_busy)) return true;
    take_faces(relay);
    bool goes_on = relay->heed(relay->owner, fault);
    atomic_flag_clear(&relay->is_busy);
    return goes_on;
}

bool pp_relay_run(pp_relay *relay, pp_fault *fault) {
    relay->sweeper.send = send_face;
    relay->sweeper.look_around = look_around;
    relay->sweeper.user = relay;
    atomic_flag_clear(&relay->is_busy);
    return pp_sweeper_run(&relay->sweeper, fault);
}

void pp_relay_settle(pp_relay *relay) {
    if (!relay->cluster) return;
    send_on(relay->cluster, NULL, 0);
    for (int round = 0; take_faces(relay), !relay->has_all_faces; round += round < INT32_MAX) pp_idle(round);
    relay->has_all_faces = false;
}
