#include "config/suggest.h"

#include "base/memory.h"
#include "config/keys.h"

#include <limits.h>
#include <string.h>

enum { LONGEST = 40 }; /* letters beyond these are not compared */

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* How many insertions, deletions, changes and swaps of neighbours turn a into b. */
static int edit_distance(const char *a, const char *b) {
    const int rows = (int)strnlen(a, LONGEST), columns = (int)strnlen(b, LONGEST);
    int edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            int best = i + j;
            if (i > 0 && j > 0)
                best = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                               edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, edits[i - 2][j - 2] + 1);
            edits[i][j] = best;
        }
    return edits[rows][columns];
}

typedef struct {
    const char *group, *name;
    int best_score;
    char *best;
} ranking;

/* A likely slip beats everything else, wherever its key is; after that the same group wins. */
static void consider(ranking *find, const char *group, const char *leaf) {
    const int length = (int)strnlen(find->name, LONGEST);
    int distance = 2 * edit_distance(find->name, leaf);
    if (length >= 3 && strlen(leaf) >= 3 && (strstr(leaf, find->name) || strstr(find->name, leaf)))
        distance = smaller(distance, 3); /* shortened or lengthened: between one edit and two */
    const bool likely = distance <= 3 || distance <= 2 * (length / 3);
    const bool elsewhere = strcmp(group, find->group) != 0;
    const int score = likely ? 2 * distance + 3 * elsewhere : distance + 1000 * (1 + elsewhere);
    if (score < find->best_score) {
        free(find->best);
        find->best = hw_format("%s%s%s", group, *group ? "." : "", leaf);
        find->best_score = score;
    }
}

char *hw_nearest_key(const char *group, const char *name) {
    ranking find = {.group = group, .name = hw_key_leaf(name), .best_score = INT_MAX};
    for (const hw_key *key = hw_keys; key->name; key++) {
        const char *leaf = hw_key_leaf(key->name);
        char *parent =
            hw_format("%.*s", leaf > key->name ? (int)(leaf - key->name) - 1 : 0, key->name);
        consider(&find, parent, leaf);
        if (*parent)
            consider(&find, "", parent);
        free(parent);
        for (const hw_key *member = key->members; member && member->name; member++)
            consider(&find, key->name, member->name);
    }
    return find.best;
}
