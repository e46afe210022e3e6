/* What the C that c.test.js makes of each case has in common: a level of planes, and printing as JSON. */
#include <stdio.h>
#include "pieces.h"

enum { CAPACITY = 300 };
static gib pieces[CAPACITY];
static gib_vec planes[8];
static int plane_count;

static float trace_planes(gib_vec start, gib_vec end, gib_vec *normal, void *user) {
    float first = 1;
    for (int nth = 0; nth < plane_count; nth++) {
        float from = gib_dot(start, planes[nth]), to = gib_dot(end, planes[nth]);
        if (from >= 0 && to < 0 && from / (from - to) < first) first = from / (from - to), *normal = planes[nth];
    }
    (void)user;
    return first;
}

static inline void print_vector(const char *before, gib_vec v, const char *after) { printf("%s%.7g,%.7g,%.7g%s", before, v.x, v.y, v.z, after); }
static inline void print_name(int limb) { printf("\"%s\"\n", limb < 0 ? "" : GIB_PIECES[limb].name); }

static inline void print_pieces(const gib_pool *pool, int count) {
    printf("[");
    for (const gib *p = pieces + pool->count - count; p < pieces + pool->count; p++) {
        printf("{\"name\":\"%s\",\"isVital\":%s,\"bleeds\":%s", p->table ? p->table[p->node].name : "", p->is_vital ? "true" : "false", p->bleeds ? "true" : "false");
        print_vector(",\"position\":[", p->position, "]"), print_vector(",\"velocity\":[", p->velocity, "]"), print_vector(",\"spin\":[", p->spin, "]");
        if (p->stump.node < 0) printf(",\"stump\":null");
        else printf(",\"stump\":{\"bone\":%d", p->stump.node), print_vector(",\"position\":[", p->stump.position, "]"), print_vector(",\"normal\":[", p->stump.normal, "]}");
        printf("}%s", p + 1 < pieces + pool->count ? "," : "");
    }
    puts("]");
}

static inline void fly(gib_pool *pool, int frames, float seconds, int every) {
    for (int frame = 1; frame <= frames; frame++) {
        gib_pool_update(pool, seconds);
        if (frame % every != 0) continue;
        printf(frame == every ? "[[" : ",[");
        for (const gib *p = pieces; p < pieces + pool->count; p++) {
            print_vector(p == pieces ? "[" : ",[", p->ball, ","), print_vector("", p->position, ","), print_vector("", gib_xyz(p->rotation), "");
            printf(",%.7g,%d]", p->rotation.w, p->is_resting);
        }
        printf("]");
    }
    puts("]");
}

/* Prints a part's number and its joints' matrices, on the body or else on the piece. */
static inline void print_part(const gib_body *body, const gib *piece, int part, int *printed) {
    printf("%s[%d", (*printed)++ ? "," : "", part);
    for (int joint = 0; joint < GIB_PARTS[part].bone_count; joint++) {
        float matrix[16];
        if (piece) memcpy(matrix, piece->bones[GIB_PARTS[part].bones[joint]], sizeof matrix);
        else gib_bone_matrix(body, GIB_PARTS[part].bones[joint], matrix);
        for (int column = 0; column < 4; column++) {
            gib_vec v = gib_v(matrix[4 * column], matrix[4 * column + 1], matrix[4 * column + 2]);
            if (piece) v = gib_add(gib_rotate(piece->rotation, v), piece->position, column == 3);
            print_vector(column ? "," : ",[", v, column == 3 ? ",1]" : ",0");
        }
    }
    printf("]");
}

static inline void print_drawn(const gib_pool *pool, const gib_body *body) {
    int on_body = 0, on_limbs = 0;
    printf("{\"body\":[");
    for (int part = 0; part < GIB_PART_COUNT; part++) if (gib_body_draws(body, &GIB_PARTS[part])) print_part(body, NULL, part, &on_body);
    printf("],\"limbs\":[");
    for (const gib *p = pieces; p < pieces + pool->count; p++)
        for (int part = 0; part < GIB_PART_COUNT; part++) if (gib_piece_draws(p, &GIB_PARTS[part])) print_part(body, p, part, &on_limbs);
    puts("]}");
}
