#include "mesh/transfer.h"

#include "base/memory.h"
#include "mesh/comm.h"

#include <mpi.h>

/* The cells that pass between this rank and one other, in one direction. */
typedef struct {
    int count;
    hw_view piece[HW_MAX_PIECES]; /* one for each box that the receiver wants; some are empty */
    double *buffer;
} message;

typedef struct {
    int count;
    message *messages;
    MPI_Request *requests;
} message_list;

struct hw_transfer {
    int variables;
    hw_boxes local; /* what this rank has for itself */
    message_list sends, receives;
};

static hw_boxes overlaps(const hw_route *from, const hw_route *to) {
    hw_boxes boxes = to->wanted;
    for (int i = 0; i < boxes.count; i++)
        boxes.box[i] = hw_box_intersect(from->offered, boxes.box[i]);
    return boxes;
}

/* Adds a message if there is anything to pass, and returns its length in doubles. */
static int add_message(message_list *list, const hw_route *from, const hw_route *to,
                       int variables) {
    const long long length = hw_route_cells(from, to) * variables;
    if (length == 0)
        return 0;
    list->count++;
    list->messages = hw_resize(list->messages, (size_t)list->count, sizeof(message));
    list->requests = hw_resize(list->requests, (size_t)list->count, sizeof(MPI_Request));

    const hw_boxes boxes = overlaps(from, to);
    message *m = &list->messages[list->count - 1];
    m->count = boxes.count;
    double *next = m->buffer = HW_NEW(double, length);
    for (int i = 0; i < boxes.count; i++) {
        m->piece[i] = hw_view_by_rows(next, boxes.box[i], variables, 1);
        next += m->piece[i].size;
    }
    return (int)length;
}

hw_transfer *hw_transfer_create(const hw_grid *grid, int level, hw_route_kind kind) {
    const int ranks = hw_rank_count(), me = hw_rank(), tag = HW_ROUTE_KINDS * level + (int)kind;
    hw_route *routes = hw_routes_create(grid, level, kind, ranks);
    hw_transfer *t = HW_NEW(hw_transfer, 1);
    t->variables = grid->variables;
    if (kind != HW_AMONG_PATCHES)
        t->local = overlaps(&routes[me], &routes[me]);

    message_list *out = &t->sends, *in = &t->receives;
    for (int peer = 0; peer < ranks; peer++) {
        if (peer == me)
            continue;
        int length = add_message(out, &routes[me], &routes[peer], t->variables);
        if (length > 0)
            MPI_Send_init(out->messages[out->count - 1].buffer, length, MPI_DOUBLE, peer, tag,
                          MPI_COMM_WORLD, &out->requests[out->count - 1]);
        length = add_message(in, &routes[peer], &routes[me], t->variables);
        if (length > 0)
            MPI_Recv_init(in->messages[in->count - 1].buffer, length, MPI_DOUBLE, peer, tag,
                          MPI_COMM_WORLD, &in->requests[in->count - 1]);
    }
    free(routes);
    return t;
}

static void wait_for(message_list *list) {
    if (list->count > 0) // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): persistent
        MPI_Waitall(list->count, list->requests, MPI_STATUSES_IGNORE);
}

static void destroy_messages(message_list *list) {
    wait_for(list);
    for (int i = 0; i < list->count; i++) {
        MPI_Request_free(&list->requests[i]);
        free(list->messages[i].buffer);
    }
    free(list->messages);
    free(list->requests);
}

void hw_transfer_destroy(hw_transfer *transfer) {
    destroy_messages(&transfer->sends);
    destroy_messages(&transfer->receives);
    free(transfer);
}

void hw_transfer_begin(hw_transfer *t, const hw_view *source) {
    if (t->receives.count > 0)
        MPI_Startall(t->receives.count, t->receives.requests);
    for (int i = 0; i < t->sends.count; i++) {
        const message *m = &t->sends.messages[i];
        for (int p = 0; p < m->count; p++)
            hw_view_copy(&m->piece[p], source, m->piece[p].box, t->variables);
        MPI_Start(&t->sends.requests[i]);
    }
}

void hw_transfer_end(hw_transfer *t, const hw_view *source, const hw_view *targets) {
    for (int p = 0; p < t->local.count; p++)
        hw_view_copy(&targets[p], source, t->local.box[p], t->variables);
    wait_for(&t->receives);
    for (int i = 0; i < t->receives.count; i++) {
        const message *m = &t->receives.messages[i];
        for (int p = 0; p < m->count; p++)
            hw_view_copy(&targets[p], &m->piece[p], m->piece[p].box, t->variables);
    }
    wait_for(&t->sends);
}
