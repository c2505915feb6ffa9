/* The baseline: the annealer of van Beusekom et al. as their paper describes it. It swaps any two
 * regions, sums S and D around both before and after, and refuses a swap beyond the slack.
 *
 *   plain-annealer COLUMNS ROWS SLACK SWAPS < "column row x y value" for each region
 *
 * Prints S, D and the seconds taken. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST = 4096 };

typedef struct {
    int column, row;
    double x, y, value;
} Region;

typedef struct {
    double distortion, product, pairs;
} Sums;

static Region regions[MOST], *grid[MOST];
static int columns, rows;

static void add_around(const Region *a, double sign, Sums *sums) {
    static const int steps[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    for (int k = 0; k < 4; k++) {
        int column = a->column + steps[k][0], row = a->row + steps[k][1];
        if (column < 0 || column >= columns || row < 0 || row >= rows ||
            !grid[row * columns + column])
            continue;
        const Region *b = grid[row * columns + column];
        double dx = b->x - a->x - steps[k][0], dy = b->y - a->y - steps[k][1];
        sums->distortion += sign * (dx * dx + dy * dy);
        sums->product += sign * a->value * b->value;
        sums->pairs += sign;
    }
}

static void put(Region *region, int column, int row) {
    region->column = column;
    region->row = row;
    grid[row * columns + column] = region;
}

/* Lifts both regions off the grid in turn, so that a pair of the two counts once. */
static void swap(Region *a, Region *b, Sums *sums) {
    Region old_a = *a, old_b = *b;
    add_around(a, -1, sums);
    grid[a->row * columns + a->column] = NULL;
    add_around(b, -1, sums);
    put(a, old_b.column, old_b.row);
    add_around(a, 1, sums);
    put(b, old_a.column, old_a.row);
    add_around(b, 1, sums);
}

int main(int words, char **word) {
    if (words != 5)
        return 2;
    columns = atoi(word[1]);
    rows = atoi(word[2]);
    double slack = atof(word[3]), swaps = atof(word[4]), mean = 0, variance = 0;
    int count = 0;
    for (Region r;
         count < MOST && scanf("%d %d %lf %lf %lf", &r.column, &r.row, &r.x, &r.y, &r.value) == 5;)
        regions[count++] = r;
    if (count < 2 || columns * rows > MOST)
        return 1;
    for (int i = 0; i < count; i++)
        mean += regions[i].value / count;
    Sums sums = {0, 0, 0};
    for (int i = 0; i < count; i++) {
        regions[i].value -= mean;
        variance += regions[i].value * regions[i].value / count;
        put(&regions[i], regions[i].column, regions[i].row);
        add_around(&regions[i], 1, &sums);
    }
    /* The paper's temperatures, as magnitudes. */
    double limit = sums.distortion / sums.pairs + slack, temperature = 1e-3 / -log(0.5);
    double cooling = pow(1e-1 / -log(1e-9) / temperature, 1 / swaps);
    Sums best = sums;
    clock_t start = clock();
    for (long step = 0; step < (long)swaps; step++, temperature *= cooling) {
        Region *a = &regions[lrand48() % count], *b = &regions[lrand48() % count];
        if (a == b)
            continue;
        Region old_a = *a, old_b = *b;
        Sums after = sums;
        swap(a, b, &after);
        double gain = (after.product - sums.product) / sums.pairs / variance;
        if (after.distortion / after.pairs <= limit &&
            (gain > 0 || drand48() < exp(gain / temperature))) {
            sums = after;
            best = sums.product > best.product ? sums : best;
        } else {
            put(a, old_a.column, old_a.row);
            put(b, old_b.column, old_b.row);
        }
    }
    printf("%f %f %f\n", best.distortion / best.pairs, best.product / best.pairs / variance,
           (double)(clock() - start) / CLOCKS_PER_SEC);
    return 0;
}
