/* Gibs and shell casings that spin by quaternions. C99, and it needs only libm.
   The axes are glTF's: right-handed, Y up, -Z forward. Lengths are in metres.
   This file throws the pieces and simulates their flight, bounces and rest. wounds.h takes them off the character. */
#ifndef GIBS_H
#define GIBS_H
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#ifndef GIB_MAX_BONES
#define GIB_MAX_BONES {{bone_count}} /* The most bones in a character. Define it yourself if another character's table has more bones. */
#endif
enum { GIB_MAX_LIMBS = 256, GIB_MAX_CORNERS = 96, GIB_MAX_SIDES = 32 };
static const float GIB_HOP_SECONDS = {{hop_seconds}}; /* A piece slides down a steep face in hops of this many seconds. */
static const float GIB_WEDGE_SECONDS = {{wedge_seconds}}; /* A slow piece that touches two steep faces within this time is wedged between them. */
static const float GIB_LOOK_AHEAD = {{look_ahead}}, GIB_SHORT_LOOK = {{short_look}}; /* The seconds of flight that one pair of traces covers: usually, and near an edge. */
static const float GIB_TOUCH_REACH = {{touch_reach}}, GIB_SAME_NORMAL = {{same_normal}}; /* A trace of this many radii confirms a contact, if the two normals have at least this dot product. */
static const float GIB_LONGEST_FRAME = {{longest_frame}}; /* The most seconds that pieces fly in one frame. They still age by the whole frame. */
static const float GIB_EASE_RATE = {{ease_rate}}, GIB_EASE_SECONDS = {{ease_seconds}}; /* How fast a stopped piece is eased onto its side, per second, and for how long. */
static const float GIB_FIRST_TILT = {{first_tilt}}, GIB_LAST_TILT = {{last_tilt}}, GIB_TILT_DECAY = {{tilt_decay}}; /* The steps of the search for a piece's lowest resting pose, in radians. */
static const float GIB_AIM_WEIGHT = {{aim_weight}}, GIB_SCATTER = {{scatter}}; /* The weights of a hit's direction and of randomness in a throw. The direction away from the hit weighs 1. */
static const float GIB_BLAST_LIFT = {{blast_lift}}, GIB_SECOND_LIFE = {{second_life}}; /* A blast pushes from this far below its point, and the pieces that it throws live at least this many seconds more. */

typedef struct { float x, y, z; } gib_vec;
typedef struct { float x, y, z, w; } gib_quat;
typedef struct { gib_vec normal; float offset; } gib_plane;
static const gib_vec GIB_UP = { 0, 1, 0 };
static const gib_plane GIB_NOWHERE = { { 0, 1, 0 }, -INFINITY };
/* How each kind of piece is thrown. Its launch velocity is random between low and high, in the thrower's axes. Spin is in rad/s, and life in seconds. */
typedef struct { float bounce, rolling_radius; gib_vec low, high; float spin, life[2]; } gib_kind;
static const gib_kind GIB_FLESH = { {{gib.bounce}}, {{gib.rolling_radius}}, { {{gib.low}} }, { {{gib.high}} }, {{gib.spin}}, { {{gib.life}} } };
static const gib_kind GIB_BRASS = { {{brass.bounce}}, {{brass.rolling_radius}}, { {{brass.low}} }, { {{brass.high}} }, {{brass.spin}}, { {{brass.life}} } };
static const gib_kind GIB_SHELL = { {{shell.bounce}}, {{shell.rolling_radius}}, { {{shell.low}} }, { {{shell.high}} }, {{shell.spin}}, { {{shell.life}} } };
/* A gib_model is a mesh's bounding box, which must contain the mesh's origin. A gib_loose is one node of generic.glb or casings.glb. */
typedef struct { gib_vec min, max; } gib_model;
typedef struct { gib_model model; } gib_loose;
/* A shot or a blast. The direction may be zero. The velocity is the character's own, and is added to each piece that comes off. */
typedef struct { gib_vec point, direction; float speed; gib_vec velocity; } gib_hit;

typedef struct {
    gib_vec position; gib_quat rotation; float scale; /* The transform to draw the piece with. */
    const gib_model *model; /* The box of a casing or a generic gib. It is NULL for a limb, which uses the fields on the next three lines. */
    const struct gib_limb *table; int node; /* A limb's table, and the piece's row in the table that it came from. A limb of several pieces has the row of its top piece. */
    bool has[GIB_MAX_LIMBS]; float bones[GIB_MAX_BONES][16]; /* Which pieces of the table the limb has, and its frozen skinning matrices in its own frame. */
    struct { int node; gib_vec position, normal; } stump; /* The wound that the limb left on the body, in world space, and the node for an emitter to follow or -1. */
    const gib_kind *kind; float life; bool is_vital, bleeds, is_resting;
    gib_vec velocity, spin; /* Spin is the angular velocity in world space, in rad/s. */
    gib_vec ball; float radius, outer_radius; /* The centre and radius of the piece's collision sphere. */
    gib_vec corners[GIB_MAX_CORNERS], sides[GIB_MAX_SIDES]; int corner_count, side_count; /* The hull's corners, and the outward normals of the sides that it can lie on, in the piece's frame. */
    gib_vec angles; bool has_angles;
    gib_vec rest_position; gib_quat rest_rotation; float rest_seconds; /* The pose that a stopped piece is eased into, and the seconds of easing so far. */
    float clear_for; /* The seconds that the piece can fly before its next contact or ray cast. */
    bool will_touch, is_near_edge; gib_plane touch; /* Whether a contact is due when clear_for runs out, whether its face may end first, and its plane. */
    gib_plane floor, wall; /* The last floor and the last steep face that the piece's rays hit. The piece is drawn clear of both planes. */
    gib_vec expected_position, expected_velocity; /* The position and velocity after the last step, to detect changes that the game makes. */
    gib_vec ground, steep; float since_steep; /* The normals of the last upward-facing surface and the last steep face that the piece touched, and the seconds since the steep one. */
    gib_vec bounce_point, bounce_normal; float bounce_speed; /* The piece's hardest bounce in the last update. A speed of 0 means that it did not bounce. */
} gib;
/* Your ray cast. It returns the fraction of the segment before the first hit, or 1 for no hit, and on a hit sets the surface's normal. */
typedef float gib_trace(gib_vec start, gib_vec end, gib_vec *normal, void *user);
typedef struct {
    gib_trace *trace; void *user; float time_scale, gravity;
    bool use_euler; /* Spins pieces by Euler angles instead of quaternions, to show how wrong that looks. */
    int max_pieces; /* The most pieces in a pool. The oldest are removed to make room. At 0 the pool's capacity is the only limit. */
    float rest_speed; /* A piece comes to rest if it bounces off the ground more slowly than this. */
    float flat_enough, sliding_friction; /* The least normal.y of ground that a piece can rest on, and the friction coefficient on steeper ground. */
    float sink_speed, hit_speed, max_spin; /* How fast a resting piece sinks in its last second; the speed of a limb severed with no hit; and the most spin from a hit, in rad/s. */
    float reach, chip_reach; /* How near a point must be to hit a body, and to break a shard off a prop. Both are shares of the model's size. */
    const gib_kind *gib_kind;
} gib_world;
#define GIB_WORLD(trace, user) { trace, user, 1, {{gravity}}, {{is_euler}}, 0, {{rest_speed}}, {{flat_enough}}, {{sliding_friction}}, {{sink_speed}}, {{hit_speed}}, {{max_spin}}, {{reach}}, {{chip_reach}}, &GIB_FLESH }
/* A gib_pool keeps pieces in an array of yours, oldest first, and drops the oldest when it is full. It reports bounces to a gib_on_bounce. */
typedef void gib_on_bounce(const gib *piece, gib_vec point, gib_vec normal, float speed, void *user);
typedef struct { gib_world world; gib *pieces; int capacity, count; gib_on_bounce *on_bounce; } gib_pool;

static inline gib_vec gib_v(float x, float y, float z) { gib_vec v = { x, y, z }; return v; }
static inline gib_vec gib_scale(gib_vec a, float s) { return gib_v(a.x * s, a.y * s, a.z * s); }
static inline gib_vec gib_add(gib_vec a, gib_vec b, float s) { return gib_v(a.x + b.x * s, a.y + b.y * s, a.z + b.z * s); }
static inline float gib_dot(gib_vec a, gib_vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline gib_vec gib_cross(gib_vec a, gib_vec b) { return gib_v(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x); }
static inline float gib_length(gib_vec a) { return sqrtf(gib_dot(a, a)); }
static inline gib_vec gib_with_length(gib_vec a, float length) { return gib_scale(a, gib_length(a) > 0 ? length / gib_length(a) : 0); }
static inline gib_vec gib_at_most(gib_vec a, float length) { return gib_with_length(a, fminf(gib_length(a), length)); }
static inline float gib_height(gib_plane plane, gib_vec point) { return gib_dot(plane.normal, point) - plane.offset; }
static inline gib_vec gib_xyz(gib_quat q) { return gib_v(q.x, q.y, q.z); }
static inline float gib_random(float low, float high) { return low + (high - low) * (float)rand() / (float)RAND_MAX; }
static inline gib_quat gib_unit(gib_vec v, float w) { /* Builds a normalized quaternion, since rounding would make the length drift. */
    float length = sqrtf(gib_dot(v, v) + w * w);
    return (gib_quat){ v.x / length, v.y / length, v.z / length, w / length };
}
static inline gib_quat gib_mul(gib_quat a, gib_quat b) { /* Turns by b, and then by a. */
    gib_vec u = gib_xyz(a), v = gib_xyz(b);
    return gib_unit(gib_add(gib_add(gib_cross(u, v), u, b.w), v, a.w), a.w * b.w - gib_dot(u, v));
}
static inline gib_vec gib_rotate(gib_quat q, gib_vec v) { return gib_add(v, gib_cross(gib_xyz(q), gib_add(gib_cross(gib_xyz(q), v), v, q.w)), 2); }
static inline gib_quat gib_turn_by(gib_vec turn) { return gib_unit(gib_with_length(turn, sinf(gib_length(turn) / 2)), cosf(gib_length(turn) / 2)); } /* The quaternion of a rotation vector: an axis times an angle in radians. */
/* The point of the unit sphere at a height and a longitude. If both are uniformly random, so is the point. A point in a cube would favour the diagonals. */
static inline gib_vec gib_on_sphere(float height, float longitude) { return gib_v(sqrtf(1 - height * height) * cosf(longitude), height, sqrtf(1 - height * height) * sinf(longitude)); }
static inline gib_vec gib_any_direction(void) { return gib_on_sphere(gib_random(-1, 1), gib_random(0, 6.2831853f)); }
/* The direction into a surface with this normal, in a piece's own frame. */
static inline gib_vec gib_down(const gib *p, gib_vec normal) { return gib_rotate(gib_unit(gib_xyz(p->rotation), -p->rotation.w), gib_scale(normal, -1)); }
static inline gib_vec gib_farthest(const gib_vec *corners, int count, gib_vec along) {
    gib_vec found = corners[0];
    for (int nth = 1; nth < count; nth++) if (gib_dot(corners[nth], along) > gib_dot(found, along)) found = corners[nth];
    return found;
}
static inline float gib_reach(const gib *p, gib_vec along) { return gib_dot(gib_farthest(p->corners, p->corner_count, along), along); }

/* Gives a piece a random velocity, spin and life from its kind, with the velocity turned by the rotation. Set its corners and radius first. */
static inline void gib_throw(gib *p, const gib_kind *kind, gib_vec position, gib_quat rotation) {
    p->kind = kind, p->position = p->ball = position, p->rotation = rotation;
    p->spin = gib_scale(gib_any_direction(), gib_random(0, kind->spin));
    p->velocity = gib_rotate(rotation, gib_v(gib_random(kind->low.x, kind->high.x), gib_random(kind->low.y, kind->high.y), gib_random(kind->low.z, kind->high.z)));
    p->life = gib_random(kind->life[0], kind->life[1]);
    p->ground = GIB_UP, p->since_steep = p->expected_position.x = INFINITY, p->stump.node = -1;
    p->outer_radius = GIB_TOUCH_REACH * p->radius;
    for (int nth = 0; nth < p->corner_count; nth++) p->outer_radius = fmaxf(p->outer_radius, gib_length(p->corners[nth]));
}

static inline gib gib_of_box(const gib_model *model, float scale, const gib_kind *kind, gib_vec position, gib_quat rotation) {
    gib p = { .model = model, .scale = scale, .radius = INFINITY, .corner_count = 8, .side_count = 6, .sides = { { -1, 0, 0 }, { 1, 0, 0 }, { 0, -1, 0 }, { 0, 1, 0 }, { 0, 0, -1 }, { 0, 0, 1 } } };
    for (int nth = 0; nth < 8; nth++) p.corners[nth] = gib_scale(gib_v((nth & 1 ? model->max : model->min).x, (nth & 2 ? model->max : model->min).y, (nth & 4 ? model->max : model->min).z), scale);
    for (int nth = 0; nth < 6; nth++) p.radius = fminf(p.radius, fmaxf(gib_reach(&p, p.sides[nth]), 1e-4f));
    gib_throw(&p, kind, position, rotation);
    return p;
}

/* Ejects a case from a gun's port, which has this position and rotation. */
static inline gib gib_eject(const gib_model *model, const gib_kind *kind, gib_vec position, gib_quat rotation) { return gib_of_box(model, 1, kind, position, rotation); }

static inline float gib_cast(const gib_world *world, gib_vec start, gib_vec ray, gib_vec *normal) {
    return gib_length(ray) > 0 ? world->trace(start, gib_add(start, ray, 1), normal, world->user) : 1;
}

static inline void gib_turn(const gib_world *world, gib *p, float time) {
    if (world->use_euler) { /* Each Euler angle turns the axes of the angles inside it, so the true spin axis wanders. */
        gib_vec x = gib_rotate(p->rotation, gib_v(1, 0, 0)), y = gib_rotate(p->rotation, GIB_UP), z = gib_rotate(p->rotation, gib_v(0, 0, 1));
        if (!p->has_angles) p->angles = gib_v(atan2f(-z.y, hypotf(z.x, z.z)), atan2f(z.x, z.z), atan2f(x.y, y.y));
        p->angles = gib_add(p->angles, p->spin, time);
        p->rotation = gib_mul(gib_mul(gib_turn_by(gib_v(0, p->angles.y, 0)), gib_turn_by(gib_v(p->angles.x, 0, 0))), gib_turn_by(gib_v(0, 0, p->angles.z)));
    } else { /* Quaternion spin: a small rotation about a fixed axis, multiplied on the left because the axis is in world space. */
        p->rotation = gib_mul(gib_turn_by(gib_scale(p->spin, time)), p->rotation);
    }
    p->has_angles = world->use_euler;
}

/* Stops a piece, and chooses its resting pose: on a side that is near its centre and nearly faces the ground. The height is its centre's above the ground. */
static inline void gib_lie_down(gib *p, gib_vec ground, float height) {
    gib_vec down = gib_down(p, ground), lowest = down;
    float least = INFINITY;
    for (int nth = 0; nth < p->side_count; nth++) {
        float cost = gib_reach(p, p->sides[nth]) * (2 - gib_dot(p->sides[nth], down));
        if (cost < least) least = cost, lowest = p->sides[nth];
    }
    /* The stored sides are from the rest pose and may not fit a bent limb, so the chosen side is tilted in ever smaller steps to find a lower pose. */
    gib_vec side = lowest;
    for (float tilt = GIB_FIRST_TILT; tilt > GIB_LAST_TILT; tilt *= GIB_TILT_DECAY) {
        gib_vec corner = gib_farthest(p->corners, p->corner_count, side);
        side = gib_with_length(gib_add(side, gib_with_length(gib_add(corner, side, -gib_dot(corner, side)), tilt), -1), 1);
        if (gib_reach(p, side) < gib_reach(p, lowest)) lowest = side;
    }
    p->rest_position = gib_add(p->ball, ground, gib_reach(p, lowest) - height);
    p->rest_rotation = gib_mul(p->rotation, gib_unit(gib_cross(lowest, down), 1.000001f + gib_dot(lowest, down)));
    p->rest_seconds = 0, p->is_resting = true;
}

/* Casts a ray from the piece, and records when its sphere would touch the plane of the face hit. Returns the fraction of the ray that is clear. */
static inline float gib_foresee(const gib_world *world, gib *p, gib_vec ray) {
    gib_vec normal = GIB_UP;
    float free_share = gib_cast(world, p->ball, ray, &normal);
    if (free_share >= 1) { /* If a ray crosses a remembered plane and hits nothing, the piece has passed the edge of that face. */
        if (gib_height(p->floor, gib_add(p->ball, ray, 1)) < 0) p->floor = GIB_NOWHERE;
        if (gib_height(p->wall, gib_add(p->ball, ray, 1)) < 0) p->wall = GIB_NOWHERE;
        return 1;
    }
    gib_plane face = { normal, gib_dot(normal, gib_add(p->ball, ray, free_share)) };
    *(normal.y >= world->flat_enough ? &p->floor : &p->wall) = face;
    /* The time of contact solves gap + speed t - pull t^2 / 2 = 0, with each term measured along the normal. */
    float gap = fmaxf(gib_height(face, p->ball) - p->radius, 0), speed = gib_dot(p->velocity, normal), pull = world->gravity * normal.y, square = speed * speed + 2 * pull * gap;
    if (square < 0 || (speed >= 0 && pull <= 0)) return free_share;
    float time = speed < 0 ? 2 * gap / (sqrtf(square) - speed) : (speed + sqrtf(square)) / pull;
    if (time < p->clear_for) p->clear_for = time, p->will_touch = true, p->touch = face;
    return free_share;
}

/* Finds the first contact of the piece's collision sphere within a span of seconds, by two rays. One ray follows the chord of the
   flight arc. The other ends lower, to find ground that is met at a shallow angle or that a corner of the piece could reach. */
static inline void gib_look_ahead(const gib_world *world, gib *p, float span) {
    /* The span ends at the top of the arc, because a chord across the top would pass under a ceiling that the arc meets. */
    if (world->gravity > 0 && p->velocity.y > world->gravity * GIB_SHORT_LOOK) span = fminf(span, p->velocity.y / world->gravity);
    gib_vec way = gib_scale(gib_add(p->velocity, GIB_UP, -world->gravity * span / 2), span);
    p->clear_for = span, p->will_touch = false;
    float stretch = 1 + 2 * p->radius / fmaxf(gib_length(way), 1e-9f), seen = span * stretch * gib_foresee(world, p, gib_scale(way, stretch));
    gib_foresee(world, p, gib_add(way, p->ground, -p->outer_radius));
    /* Nothing is known beyond the point where the chord's ray was blocked, so the piece must cast again by the time it gets there. */
    if (p->clear_for <= seen || span <= GIB_SHORT_LOOK) return;
    p->clear_for = seen, p->will_touch = false;
    if (seen < GIB_SHORT_LOOK) gib_look_ahead(world, p, GIB_SHORT_LOOK);
}

/* A short ray confirms the predicted contact: the piece may have passed the face's edge, or the face may have moved. */
static inline bool gib_is_touching(const gib_world *world, const gib *p) {
    gib_vec normal = GIB_UP;
    return gib_cast(world, p->ball, gib_scale(p->touch.normal, -GIB_TOUCH_REACH * p->radius), &normal) < 1 && gib_dot(normal, p->touch.normal) > GIB_SAME_NORMAL;
}

static inline void gib_bounce(const gib_world *world, gib *p) {
    gib_vec normal = p->touch.normal;
    float arriving = fmaxf(-gib_dot(p->velocity, normal), 0), height = gib_height(p->touch, p->ball);
    if (arriving > p->bounce_speed) p->bounce_point = gib_add(p->ball, normal, -height), p->bounce_normal = normal, p->bounce_speed = arriving;
    /* The piece leaves with the spin of a ball that rolled along the surface. */
    p->spin = gib_scale(gib_cross(normal, p->velocity), 1 / p->kind->rolling_radius);
    if (normal.y > 0.01f) p->ground = normal;
    if (normal.y > 0.001f && normal.y < world->flat_enough && arriving * p->kind->bounce < world->rest_speed) {
        /* On a steep slope, ever smaller bounces would stop the piece halfway down. It slides in hops instead, and loses only what friction takes. */
        float leaving = fmaxf(arriving * p->kind->bounce, world->gravity * normal.y * GIB_HOP_SECONDS / 2);
        gib_vec along = gib_add(p->velocity, normal, -gib_dot(p->velocity, normal));
        p->velocity = gib_add(gib_with_length(along, fmaxf(gib_length(along) - world->sliding_friction * (arriving + leaving), 0)), normal, leaving);
    } else p->velocity = gib_scale(gib_add(p->velocity, normal, 2 * arriving), p->kind->bounce);
    if (normal.y >= world->flat_enough) {
        if (fabsf(p->velocity.y) < world->rest_speed) gib_lie_down(p, normal, height);
        return;
    }
    /* Two steep faces that meet in a V hold a slow piece as ground would. */
    gib_vec between = gib_with_length(gib_add(p->steep, normal, 1), 1);
    if (p->since_steep < GIB_WEDGE_SECONDS && between.y >= world->flat_enough && gib_length(p->velocity) < world->rest_speed) gib_lie_down(p, between, p->radius);
    p->steep = normal, p->since_steep = 0;
}

/* Advances a flying piece by the seconds in `left`. Flight is a parabola, so the piece jumps from event to event: a contact, or the end of its ray casts. */
static inline void gib_step(const gib_world *world, gib *p, float left) {
    if (memcmp(&p->position, &p->expected_position, sizeof(gib_vec))) {
        p->ball = p->position, p->floor = p->wall = GIB_NOWHERE, p->clear_for = 0;
        gib_foresee(world, p, gib_scale(GIB_UP, -p->outer_radius));
    }
    if (memcmp(&p->velocity, &p->expected_velocity, sizeof(gib_vec))) p->clear_for = 0;
    /* The number of events is limited, because in a tight corner contacts could follow each other without end. */
    for (int events = 6 + (int)(2 * left / GIB_SHORT_LOOK); events > 0 && left > 0 && !p->is_resting; events--) {
        if (p->clear_for <= 0) gib_look_ahead(world, p, p->is_near_edge ? GIB_SHORT_LOOK : GIB_LOOK_AHEAD);
        float time = fminf(left, p->clear_for);
        p->ball = gib_add(p->ball, gib_add(p->velocity, GIB_UP, -world->gravity * time / 2), time);
        p->velocity.y -= world->gravity * time;
        gib_turn(world, p, time);
        left -= time, p->clear_for -= time, p->since_steep += time;
        if (p->clear_for > 0) break;
        p->is_near_edge = p->will_touch && !p->is_near_edge && !gib_is_touching(world, p);
        if (p->will_touch && !p->is_near_edge) gib_bounce(world, p);
    }
    p->expected_velocity = p->velocity;
}

/* Lifts a point until the piece's corners would be clear of a face, if the piece were drawn there. */
static inline gib_vec gib_lifted(const gib *p, gib_vec from, gib_plane face) {
    float height = gib_height(face, from);
    return height > 0 && height < p->outer_radius ? gib_add(from, face.normal, fmaxf(gib_reach(p, gib_down(p, face.normal)) - height, 0)) : from;
}

/* Call this for each piece once a frame, with the real seconds since the last frame. Returns false when the piece's life is over. */
static inline bool gib_update(const gib_world *world, gib *p, float seconds) {
    float time = fminf(seconds, GIB_LONGEST_FRAME) * world->time_scale, share = 1 - expf(-GIB_EASE_RATE * time);
    bool is_still = p->is_resting && p->rest_seconds >= GIB_EASE_SECONDS;
    p->bounce_speed = 0, p->life -= seconds * world->time_scale;
    if (!p->is_resting) gib_step(world, p, time);
    else if (!is_still) {
        p->rest_seconds += time;
        p->ball = gib_add(gib_scale(p->ball, 1 - share), p->rest_position, share);
        p->rotation = gib_unit(gib_add(gib_scale(gib_xyz(p->rotation), 1 - share), gib_xyz(p->rest_rotation), share), p->rotation.w + (p->rest_rotation.w - p->rotation.w) * share);
    } else if (p->life < 1) p->position.y -= world->sink_speed * time;
    if (!is_still) p->position = gib_lifted(p, gib_lifted(p, p->ball, p->wall), p->floor);
    p->expected_position = p->position;
    return p->life > 0;
}

/* The most pieces that a pool keeps. */
static inline int gib_limit(const gib_pool *pool) { return pool->world.max_pieces > 0 && pool->world.max_pieces < pool->capacity ? pool->world.max_pieces : pool->capacity; }

/* Copies a piece into a pool. Returns a pointer to the copy, valid until the pool next changes, or NULL if the pool has no capacity. */
static inline gib *gib_pool_add(gib_pool *pool, gib piece) {
    int dropped = pool->count + 1 - gib_limit(pool);
    if (pool->capacity <= 0) return NULL;
    if (dropped > 0) memmove(pool->pieces, pool->pieces + dropped, (size_t)(pool->count -= dropped) * sizeof piece);
    pool->pieces[pool->count] = piece;
    return &pool->pieces[pool->count++];
}

/* Call this once a frame, in place of gib_update. on_bounce gets the world's user pointer, and must not change the pool. */
static inline void gib_pool_update(gib_pool *pool, float seconds) {
    int kept = 0;
    for (int nth = 0; nth < pool->count; nth++) {
        gib *p = &pool->pieces[nth];
        if (nth < pool->count - gib_limit(pool) || !gib_update(&pool->world, p, seconds)) continue;
        if (p->bounce_speed > 0 && pool->on_bounce) pool->on_bounce(p, p->bounce_point, p->bounce_normal, p->bounce_speed, pool->world.user);
        if (kept++ != nth) pool->pieces[kept - 1] = *p;
    }
    pool->count = kept;
}

/* Replaces a piece's velocity with one that points away from the point `from`, bent towards the hit's direction and scattered at random. */
static inline void gib_aim(gib *p, const gib_hit *hit, gib_vec from) {
    gib_vec away = gib_add(gib_with_length(gib_add(p->position, from, -1), 1), gib_with_length(hit->direction, 1), GIB_AIM_WEIGHT);
    p->velocity = gib_with_length(gib_add(away, gib_add(gib_any_direction(), GIB_UP, 1), GIB_SCATTER), hit->speed * gib_random(1 - GIB_SCATTER, 1 + GIB_SCATTER));
}

/* Throws generic gibs from the hit's point. At a scale of 1 they suit a person. Returns the number of new pieces, which are last in the pool. */
static inline int gib_scatter(gib_pool *pool, const gib_loose *table, int count, const gib_hit *hit, float scale) {
    for (int node = 0; node < count; node++) {
        gib piece = gib_of_box(&table[node].model, scale, pool->world.gib_kind, hit->point, gib_turn_by(gib_scale(gib_any_direction(), 3)));
        gib_aim(&piece, hit, gib_add(hit->point, gib_any_direction(), 1));
        piece.velocity = gib_add(piece.velocity, hit->velocity, 1), piece.node = node, piece.bleeds = {{has_blood}};
        gib_pool_add(pool, piece);
    }
    return count < pool->count ? count : pool->count;
}

/* Throws the loose pieces within a radius of the hit's point again, unless the level shelters them. Returns how many. */
static inline int gib_blast(gib_pool *pool, const gib_hit *hit, float radius) {
    int thrown = 0;
    for (gib *p = pool->pieces; p < pool->pieces + pool->count; p++) {
        gib_vec away = gib_add(p->ball, hit->point, -1), lift = gib_scale(GIB_UP, GIB_BLAST_LIFT), normal = GIB_UP;
        if (gib_length(away) >= radius || (gib_cast(&pool->world, hit->point, away, &normal) < 1 && gib_cast(&pool->world, gib_add(hit->point, lift, 1), gib_add(away, lift, -1), &normal) < 1)) continue;
        gib_vec push = gib_with_length(gib_add(gib_with_length(gib_add(away, lift, 1), 1), gib_with_length(hit->direction, 1), GIB_AIM_WEIGHT), hit->speed * (1 - gib_length(away) / radius));
        p->velocity = gib_add(push, p->velocity, p->is_resting ? 0 : 1);
        p->spin = gib_at_most(gib_scale(gib_cross(GIB_UP, push), 1 / p->kind->rolling_radius), pool->world.max_spin);
        p->life = fmaxf(p->life, GIB_SECOND_LIFE), p->is_resting = p->has_angles = false, thrown++;
    }
    return thrown;
}
#endif
