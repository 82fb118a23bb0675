#include "mesh/transfer.h"

#include "base/memory.h"
#include "base/threads.h"
#include "mesh/channel.h"
#include "mesh/comm.h"
#include "mesh/node.h"

#include <string.h>

/* One long memcpy() to another core's cache is several times as fast as many short ones. So within
 * a node, whole rows are sent as they are stored, if at least this share of them is wanted. */
static const double WHOLE_ROWS_FROM = 0.5;

/* A piece as it lies in its message. The receiver chooses that, and tells the sender. */
typedef struct {
    int patch;      /* among the sender's */
    hw_view layout; /* with data only during a round */
} packet;

/* The packets between this rank and one other, in one direction. */
typedef struct {
    int first, count;
    hw_channel *channel;
} message;

typedef struct {
    packet *packets;
    int packet_count, count;
    message *messages;
} message_list;

struct hw_transfer {
    const hw_grid *grid;
    const hw_patch *patches;
    bool under;
    hw_piece *pieces; /* one for each packet that is received, and then this rank's own */
    int remote, count, first_share;
    hw_channels *channels;
    message_list sends, receives;
    int from, to; /* the states of the current round */
};

static const hw_view *source_of(const hw_transfer *t, int patch, int state) {
    return t->under ? &t->patches[patch].under : &t->patches[patch].state[state];
}

static packet packet_of(const hw_grid *grid, hw_offer offer, const hw_piece *piece) {
    const hw_view stored = hw_patch_view(grid, offer.partition->shares[piece->share].cells,
                                         offer.under ? 0 : grid->ghosts);
    hw_view layout = hw_view_by_rows(grid->precision, piece->cells, grid->variables, 1);
    if (hw_node_index(piece->rank) >= 0 &&
        (double)layout.stride[1] >= WHOLE_ROWS_FROM * (double)stored.stride[1]) {
        layout.variable_stride = stored.variable_stride;
        layout.stride[1] = stored.stride[1];
        layout.stride[2] = stored.stride[1] * hw_box_size(piece->cells, 1);
        layout.size = (size_t)layout.stride[2] * (size_t)hw_box_size(piece->cells, 2);
    }
    return (packet){piece->share - offer.partition->first[piece->rank], layout};
}

/* Sorts the pieces by their ranks, with this rank last, and counts those of each other rank. */
static void sort_pieces(hw_transfer *t, const hw_route *route, int *counts) {
    const int ranks = hw_rank_count(), me = hw_rank();
    int *next = HW_NEW(int, ranks);
    for (int i = 0; i < route->count; i++)
        counts[route->pieces[i].rank] += route->pieces[i].rank != me;
    for (int rank = 0; rank < ranks; rank++) {
        next[rank] = t->remote;
        t->remote += counts[rank];
    }
    next[me] = t->remote;
    t->count = route->count;
    t->pieces = HW_NEW(hw_piece, route->count);
    for (int i = 0; i < route->count; i++)
        t->pieces[next[route->pieces[i].rank]++] = route->pieces[i];
    free(next);
}

/* The room that it takes in a channel, in doubles. */
static size_t length_of(const packet *p) {
    return (hw_view_bytes(&p->layout) + sizeof(double) - 1) / sizeof(double);
}

/* A new array with the doubles in the message of each rank, which has counts[rank] packets. */
static int *lengths_of(const packet *packets, const int *counts) {
    int *lengths = HW_NEW(int, hw_rank_count());
    for (int rank = 0, ranks = hw_rank_count(); rank < ranks; rank++)
        for (int i = 0; i < counts[rank]; i++)
            lengths[rank] += (int)length_of(packets++);
    return lengths;
}

static void list_messages(message_list *list, const int *counts, hw_channels *channels,
                          hw_channel *channel_of(hw_channels *, int)) {
    for (int rank = 0, ranks = hw_rank_count(), first = 0, room = 0; rank < ranks;
         first += counts[rank++])
        if (counts[rank] > 0) {
            HW_MAKE_ROOM(list->messages, list->count, room);
            list->messages[list->count++] =
                (message){first, counts[rank], channel_of(channels, rank)};
            list->packet_count += counts[rank];
        }
}

hw_transfer *hw_transfer_create(const hw_grid *grid, hw_offer offer, hw_route route, bool lasts) {
    hw_transfer *t = HW_NEW(hw_transfer, 1);
    *t = (hw_transfer){.grid = grid,
                       .patches = offer.patches,
                       .under = offer.under,
                       .first_share = offer.partition->first[hw_rank()]};
    int *wanted = HW_NEW(int, hw_rank_count()), *asked = HW_NEW(int, hw_rank_count());
    (void)hw_node(); /* which is collective at first */
    sort_pieces(t, &route, wanted);
    t->receives.packets = HW_NEW(packet, t->remote);
    for (int i = 0; i < t->remote; i++)
        t->receives.packets[i] = packet_of(grid, offer, &t->pieces[i]);
    t->sends.packets = hw_all_to_all(t->receives.packets, sizeof(packet), wanted, asked);

    int *to = lengths_of(t->sends.packets, asked), *from = lengths_of(t->receives.packets, wanted);
    t->channels = hw_channels_create(to, from, lasts);
    list_messages(&t->sends, asked, t->channels, hw_channel_to);
    list_messages(&t->receives, wanted, t->channels, hw_channel_from);
    free(to);
    free(from);
    free(wanted);
    free(asked);
    free(route.pieces);
    return t;
}

void hw_transfer_destroy(hw_transfer *transfer) {
    if (!transfer)
        return;
    hw_channels_destroy(transfer->channels);
    free(transfer->sends.packets);
    free(transfer->sends.messages);
    free(transfer->receives.packets);
    free(transfer->receives.messages);
    free(transfer->pieces);
    free(transfer);
}

void hw_transfer_share(const hw_transfer *t, hw_patch *patches) {
    for (int i = 0; i < t->sends.count; i++) {
        const message *m = &t->sends.messages[i];
        for (int p = m->first; p < m->first + m->count; p++)
            hw_patch_share(&patches[t->sends.packets[p].patch], t->sends.packets[p].layout.box);
    }
}

static void place_packets(const message_list *list, double *data_of(hw_channel *)) {
    for (int i = 0; i < list->count; i++) {
        const message *m = &list->messages[i];
        double *next = data_of(m->channel);
        for (packet *p = list->packets + m->first; p < list->packets + m->first + m->count; p++) {
            p->layout.data = next;
            next += length_of(p);
        }
    }
}

/* Where the rows are laid out alike, all between the first cell and the last of a plane goes. */
static void pack(void *transfer, int item, hw_box box) {
    const hw_transfer *t = transfer;
    const hw_view *to = &t->sends.packets[item].layout;
    const hw_view *from = source_of(t, t->sends.packets[item].patch, t->from);
    const int variables = t->grid->variables;
    if (to->stride[1] != from->stride[1] || to->variable_stride != from->variable_stride) {
        hw_view_copy(to, from, box, variables);
        return;
    }
    const ptrdiff_t length = (hw_box_size(box, 1) - 1) * to->stride[1] +
                             (variables - 1) * to->variable_stride + hw_box_size(box, 0);
    for (int first[3] = {box.lo[0], box.lo[1], box.lo[2]}; first[2] < box.hi[2]; first[2]++)
        memcpy(hw_view_address(to, first), hw_view_address(from, first),
               (size_t)length * hw_number_size(to->precision));
}

void hw_transfer_begin(hw_transfer *t, int from) {
    t->from = from;
    hw_channels_begin(t->channels);
    place_packets(&t->sends, hw_channel_room);
    hw_parallel_rows(&t->sends.packets->layout.box, sizeof(packet), t->sends.packet_count, pack, t);
    for (int i = 0; i < t->sends.count; i++)
        hw_channel_send(t->sends.messages[i].channel);
}

static void deliver(const hw_transfer *t, const hw_piece *piece, const hw_view *source,
                    hw_box cells) {
    hw_view_copy_image(&piece->target[t->to], source, cells, piece->image, t->grid);
    hw_view_reflect(&piece->target[t->to], t->grid, hw_box_image(cells, piece->image));
}

static void deliver_own(void *transfer, int item, hw_box cells) {
    const hw_transfer *t = transfer;
    const hw_piece *piece = &t->pieces[t->remote + item];
    deliver(t, piece, source_of(t, piece->share - t->first_share, t->from), cells);
}

static void deliver_received(void *transfer, int item, hw_box cells) {
    const hw_transfer *t = transfer;
    deliver(t, &t->pieces[item], &t->receives.packets[item].layout, cells);
}

void hw_transfer_end(hw_transfer *t, int from, int to) {
    t->from = from;
    t->to = to;
    hw_parallel_rows(&t->pieces[t->remote].cells, sizeof(hw_piece), t->count - t->remote,
                     deliver_own, t);
    place_packets(&t->receives, hw_channel_receive);
    hw_parallel_rows(&t->pieces->cells, sizeof(hw_piece), t->remote, deliver_received, t);
    hw_channels_end(t->channels);
}

void hw_transfer_once(const hw_grid *grid, hw_offer offer, hw_route route) {
    hw_transfer *transfer = hw_transfer_create(grid, offer, route, false);
    hw_transfer_begin(transfer, 0);
    hw_transfer_end(transfer, 0, 0);
    hw_transfer_destroy(transfer);
}
