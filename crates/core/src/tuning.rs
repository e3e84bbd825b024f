//! The fitted constants of the plans, the engines and the task loop.
//!
//! None of them can change a count. Those that the planner reads can change a plan, and with it the
//! order of a list and what each shard holds. Each comment says where the value comes from:
//!
//! - *Derived* values follow from the argument that is given.
//! - *Measured* values describe a Zen 4 processor or typical graphs, and the comment says how to take
//!   them again. Only their ratios matter, and only within a factor of about two.
//! - *Chosen* values settle a trade-off. The section names the benchmark that shows their effect.

/// How many partial solutions and states to expect at a cut.
///
/// The derived values assume that edges are independent, as they nearly are in cages and random graphs.
pub mod sizes {
    /// Derived: a cubic graph has 3^(3n/2) assignments of colors, and 6 of 27 suit a vertex. That leaves
    /// (2/√3)^n colorings. The mean numbers of matchings and of cycles grow at the same rate.
    pub const PER_VERTEX: f64 = 1.1547;
    /// Derived: a cut edge has three colors, and only half of it was counted with its vertex: √3.
    pub const PER_COLORED_EDGE: f64 = 1.732;
    /// Derived: the same for an edge that is used or not, with weights 1 and √2: (1 + √2)/√3.
    pub const PER_MATCHED_EDGE: f64 = 1.394;
    /// Derived: with those weights, an edge has the likelier of its two marks in 2/(2 + √2) of the cases.
    pub const LIKELIER_MARK: f64 = 0.6;
    /// Derived: a missing end of an edge is worth a cut edge, which is ln √3 / ln (2/√3) = 3.8 vertices.
    /// This is in sixteenths of a vertex.
    pub const MISSING_END: usize = 61;

    /// Measured: the states of a cut for cycles, for each of its edges. It lies between planar graphs
    /// and others. Take the steps of `count --stats` on `gp:1000,K` for rising K, against the cut.
    pub const PER_PAIRED_EDGE: f64 = 2.3;
    /// Measured likewise, when each path has a parity.
    pub const PER_SIGNED_EDGE: f64 = 2.9;
    /// Measured likewise, at 100 vertices: two free ends multiply the partial solutions, and the states, by these.
    pub const OPEN_ENDS: [f64; 2] = [200.0, 20.0];
    /// Chosen: a graph that is far from planar may have this many times more states for each cut edge. A
    /// join grows with the square of that, so it is planned for this case. See `bench-peers wide`.
    pub const JOIN_MARGIN: f64 = 1.04;
    /// Measured likewise, for an edge that a cycle must use. It adds only to the ways of pairing.
    pub const PER_FORCED_EDGE: f64 = 2.1;
    /// Derived: that is ln 2.1 / ln 2.3 of an open edge, in sixteenths.
    pub const FORCED_CUT_SHARE: usize = 14;
    /// Measured: each forced edge leaves fewer partial cycles, as if the graph had this many sixteenths of a
    /// vertex less. If edges were independent, it would leave 2/3 of them, and this would be 45. Hold
    /// `plan --shape order` against the count, on subdivided random graphs.
    pub const FORCED_EDGE_VERTICES: usize = 39;
    /// Measured: real layers grow by about this power of what the model expects, as many states never
    /// occur. Hold the advice of `--memory 4M` against the peak of an unlimited run, on fullerenes and
    /// on `gp:100,K`.
    pub const REAL_GROWTH: f64 = 0.8;
}

/// The share of planning. `bench-peers wide` and `bench-peers pieces` show the effect of these values.
pub mod effort {
    use crate::work::Work;

    /// Chosen: the planning that a job of `seconds` deserves. That is a third of a small job, and a
    /// fiftieth of a large one, whose other threads wait meanwhile.
    pub fn deserved(seconds: f64) -> Work {
        Work::of_seconds((0.035 * seconds.sqrt()).max(0.02 * seconds).min(0.33 * seconds))
    }
    /// Chosen: the most planning for one strategy, unless the user allows more.
    pub const MOST_PLANNING: Work = Work::millis(3000);
    /// Chosen: a candidate that is behind gets the planning that this share of the leader's work deserves.
    pub const TRAILING_SHARE: f64 = 0.25;
    /// Chosen: the first round of planning lowers an estimate by at most this factor.
    pub const FIRST_HOPE: u64 = 1000;
    /// Chosen: nobody waits for more work than this, which is three years.
    pub const HOPELESS: Work = Work::of_seconds(1e8);
}

/// The search for an order of the vertices. `bench-peers wide` shows the effect of the chosen values.
pub mod ordering {
    use crate::work::Work;

    /// Measured: the work for each candidate that a beam tries. See `cargo bench plan/beam`.
    pub const CANDIDATE: Work = Work::nanos(45);
    /// Measured likewise: annealing tries this many moves in that time.
    pub const MOVES_PER_CANDIDATE: usize = 6;

    /// Chosen: only this many of the oldest waiting vertices compete in the greedy order.
    pub const GREEDY_WINDOW: usize = 40;
    /// Chosen: in a graph of at most this many vertices, the greedy order does not look ahead. See
    /// `bench-peers streams`.
    pub const MOST_WITHOUT_LOOKAHEAD: usize = 36;

    /// Chosen: a beam tries only this many of the oldest edges of a cut.
    pub const BEAM_WINDOW: usize = 48;
    /// Chosen: it judges a partial order by its cost so far, plus this many more layers like its last.
    pub const HORIZON: f64 = 10.0;
    /// Chosen: each waiting vertex two edges away takes this share off the cost of those layers.
    pub const LOOKAHEAD_BONUS: f64 = 0.05;

    /// Chosen: annealing does not find the narrow middle cut of a larger graph, and a beam does.
    pub const MOST_ANNEALED: usize = 600;
    /// Chosen: the passes of annealing that go with each unit of a beam's width.
    pub const PASSES_PER_WIDTH: usize = 24;
    /// Chosen: the chance of a move that widens the cut by one edge, as annealing begins.
    pub const HOT: f64 = 0.30;
    /// Chosen: the same as it ends.
    pub const COLD: f64 = 0.03;
    /// Chosen: more effort will not narrow a cut that is this many edges too wide for a sweep.
    pub const HOPELESS_EXCESS: usize = 12;
    /// Chosen: a wider beam would take too much memory.
    pub const WIDEST_BEAM: usize = 1 << 15;
    /// Chosen: halves of unequal length cost up to this share more. Equal ones have the shortest counts,
    /// and can run side by side.
    pub const IMBALANCE_PENALTY: f64 = 0.2;
}

/// The `paper` and `search` engines. `bench-horton` and `bench-shards` show the chosen values' effect.
pub mod search {
    use crate::work::Work;

    /// Measured: the work for each node of the tree, in vector lanes. Divide the time in tasks of
    /// `count --what colorings --engine search --stats` on a cage by its nodes.
    pub const LANE_NODE: Work = Work::picos(450);
    /// Measured likewise, with `--engine paper`.
    pub const SCALAR_NODE: Work = Work::nanos(7);
    /// Measured: the work that `--what cycles` adds for each coloring.
    pub const CYCLE_TEST: Work = Work::nanos(20);
    /// Chosen: a better order makes a search at most this many times faster. See `bench-peers engines`.
    pub const MOST_IMPROVEMENT: u64 = 16;
    /// Chosen: this many random descents estimate the size of a tree.
    pub const DESCENTS: usize = 256;
    /// Chosen: a task should take about this many seconds.
    pub const TASK_SECONDS: f64 = 0.1e-3;
    /// Chosen: it should list at most about this many solutions.
    pub const TASK_SOLUTIONS: f64 = 2e3;
    /// Chosen: enough tasks for a shard to come near the mean.
    pub const TASKS_PER_SHARD: f64 = 128.0;
    /// Chosen: a queue is passed on when it holds this many lanes, so that all queues stay in cache.
    pub const BATCH: usize = 512;
    /// Chosen: short Tait cycles are looked for at a stage with under this share of the last one's nodes.
    pub const SIEVE_SHARE: f64 = 0.4;
}

/// The `sweep` engine. `bench-peers` and `bench-shards` show the effect of the chosen values.
pub mod sweep {
    use crate::work::Work;

    /// Measured: the seconds to take one state through one step, in cache. Divide the time in tasks of
    /// `count --engine sweep --stats` by its steps, on a graph whose join is small.
    pub const STEP_SECONDS: f64 = 1.6e-9;
    /// Measured: what joining a state costs, in steps. Take the shares of a profile of a cage.
    pub const JOIN_STEPS: f64 = 3.0;
    /// Measured likewise: what testing a pair costs.
    pub const PAIR_STEPS: f64 = 0.4;
    /// Measured: what a layer costs even when it is empty. Take a long prism.
    pub const LAYER_STEPS: f64 = 50.0;
    /// Measured: the least work for each vertex, planning included. Take a stream of small graphs.
    pub const LEAST_PER_VERTEX: Work = Work::nanos(200);
    /// Measured: with its merges and its share of planning, a sweep takes this many times its bare steps.
    pub const ROUGH_SLOWDOWN: f64 = 3.0;
    /// Derived: the work that is charged for a step of a sweep as it runs.
    pub const WHOLE_STEP: Work = Work::of_seconds(ROUGH_SLOWDOWN * STEP_SECONDS);
    /// Measured: counts of this many more limbs add the work of one step. See `cargo bench sweep/long-counts`.
    pub const LIMBS_PER_STEP: u64 = 20;
    /// Chosen: the split allows for this many pins one by one. Each takes a pass over the layers.
    pub const MOST_WEIGHED_PINS: usize = 8;
    /// Measured: a step that merges takes this many times as long. See `cargo bench sweep/merge`.
    pub const MERGE_SLOWDOWN: f64 = 2.0;
    /// Measured: a layer of this many bytes no longer stays in cache, and its steps take twice as long.
    pub const SLOW_LAYER_BYTES: f64 = 2.4e6;
    /// Measured: after this many vertices, counts are long enough to double the cost of a step. See
    /// `cargo bench sweep/long-counts`.
    pub const LONG_COUNT_VERTICES: f64 = 1000.0;
    /// Chosen: the vertices of the graph that are expected to make a count one byte longer.
    pub const VERTICES_PER_BYTE: f64 = 80.0;
    /// Measured: a sweep that keeps its layers takes this many times as long. Hold `--per-edge` against a
    /// count.
    pub const DIAGRAM_SLOWDOWN: f64 = 2.5;
    /// Derived: such a sweep keeps, for each state, a count, its marks, a start and about two arcs.
    pub const DIAGRAM_STATE_BYTES: f64 = 20.0;
    /// Chosen: the margin on what such a sweep expects to need, which it judges from its first layers.
    pub const DIAGRAM_FORECAST_MARGIN: f64 = 1.3;

    /// Chosen: the other threads wait for the last task, which so costs this share of its time again.
    pub const LAST_TASK_SHARE: f64 = 0.5;
    /// Chosen: a task of fewer bytes than this fits in any memory, and is split no further.
    pub const SMALL_TASK_BYTES: f64 = 100e3;
    /// Chosen: an edge that saves a smaller share of a task is not worth fixing.
    pub const LEAST_SAVING: f64 = 0.03;
    /// Chosen: enough tasks for a shard to come near the mean.
    pub const TASKS_PER_SHARD: f64 = 24.0;
    /// Chosen: a list whose sweep takes more seconds is worth splitting for an early first solution.
    pub const SLOW_START: f64 = 0.01;
    /// Chosen: its first task should then take no more seconds than this.
    pub const PROMPT_SECONDS: f64 = 0.02;

    /// Chosen: a layer of more bytes than this moves in phases.
    pub const LARGE_LAYER: usize = 2 << 20;
    /// Chosen: the bytes in a part of such a layer, so that its steps stay in a core's own cache.
    pub const PART_BYTES: usize = 96 << 10;
    /// Chosen: a small layer can be saved or stopped after this many bytes are stepped: some milliseconds.
    pub const BYTES_BETWEEN_PAUSES: usize = 48 << 20;
    /// Chosen: a join whose larger side has fewer states is not worth sorting into groups.
    pub const FEWEST_GROUPED: usize = 128;
    /// Chosen: such a join can be stopped after about this many pairs.
    pub const PAIRS_BETWEEN_CHECKS: usize = 1 << 20;
    /// Chosen: a block with fewer states is not worth turning into columns.
    pub const FEWEST_IN_COLUMNS: usize = 24;
    /// Chosen: automorphisms are looked for if a quick order takes more seconds for each vertex than this.
    pub const SYMMETRY_VERTEX_SECONDS: f64 = 50e-6;
    /// Chosen: a larger graph that can be swept is long and narrow, and a few pins save it nothing.
    pub const MOST_SYMMETRY_VERTICES: usize = 600;
    /// Chosen: a stride in columns ends when this many more of its steps are soft than rigid.
    pub const STRIDE_WIDENING: i32 = 4;
    /// Chosen: it also ends after this many steps. Both limits keep its columns in cache.
    pub const STRIDE_LENGTH: usize = 20;
    /// Chosen: once several merges have found little, none is tried so few steps before the join.
    pub const LAST_STEPS: usize = 24;
    /// Chosen: a list writes out the first levels of its diagram up to this many pairs of words.
    pub const LARGEST_PREFIX_TABLE: usize = 1 << 16;
    /// Chosen: the share of a task's progress bar that is given to its join.
    pub const JOIN_SHARE: f64 = 0.15;
}

/// The reductions. `bench-peers pieces` and `bench-peers generators` show the chosen values' effect.
pub mod reduction {
    use crate::work::Work;

    /// Measured: the work for each vertex to reduce a graph and to draft its tree.
    pub const PER_VERTEX: Work = Work::micros(3);
    /// Chosen: that is done only if the best estimate so far is more than this for each vertex.
    pub const WORTHWHILE_PER_VERTEX: Work = Work::micros(25);
    /// Chosen: a list must be expected to take this much more, as each solution comes about four times
    /// slower through a tree or a contracted graph. `bench-peers jobs` has a long list of a graph with pieces.
    pub const LEAST_LIST: Work = Work::millis(250);
    /// Chosen: one reduction can lead to another, but seldom more than this many times.
    pub const MOST_ROUNDS: usize = 4;
    /// Chosen: a piece is counted while planning if it is expected to take at most this many seconds.
    pub const MOST_PIECE_SECONDS: f64 = 0.05;
    /// Chosen: it may also take only this share of what a quick order takes on as many vertices.
    pub const PIECE_SHARE: f64 = 0.2;
    /// Chosen: it is left as it is if its tables take more bytes than this.
    pub const MOST_PIECE_BYTES: usize = 32 << 20;
}

/// The sweep over a tree of cuts. `bench-peers pieces` shows the effect of the chosen values.
pub mod tree {
    use crate::work::Work;

    /// Measured: the work to join a pair of states. Divide the time in tasks of
    /// `count --engine sweep --shape tree --stats` on a fullerene by its steps.
    pub const PAIR: Work = Work::nanos(11);
    /// Derived: the same, in seconds.
    pub const PAIR_SECONDS: f64 = PAIR.seconds();
    /// Measured: what each state of a merge's three tables costs, in pairs. Take the shares of a profile.
    pub const STATE_PAIRS: f64 = 3.0;
    /// Measured: what a merge costs even when its tables are tiny. Take a Halin graph.
    pub const NODE_PAIRS: f64 = 100.0;
    /// Derived: the same, in seconds.
    pub const NODE_SECONDS: f64 = NODE_PAIRS * PAIR_SECONDS;
    /// Measured: the bytes of a node beside its table.
    pub const NODE_BYTES: f64 = 200.0;
    /// Measured: numbering the solutions takes this many times as long as counting them.
    pub const DIAGRAM_SLOWDOWN: f64 = 2.5;
    /// Chosen: the pairs of a merge grow by about this factor with each edge at its two parts. It only
    /// divides the work among threads, and moves the progress bar.
    pub const PAIRS_PER_EDGE: f64 = 2.5;

    /// Chosen: a chunk of a join has about this many pairs, so that its sums stay in cache.
    pub const CHUNK_PAIRS: usize = 1 << 12;
    /// Chosen: a large join has at least about this many chunks, even if its rows must be split.
    pub const LEAST_CHUNKS: usize = 16;
    /// Chosen: a count can be saved after each thread has had this many chunks, or small subtrees.
    pub const CHUNKS_BETWEEN_PAUSES: usize = 64;
    /// Chosen: a subtree of at most this many pairs is made on one thread.
    pub const SUBTREE_PAIRS: f64 = 1e5;
    /// Chosen: a task is split beforehand if it is expected to take more bytes than this.
    pub const LARGE_TASK_BYTES: f64 = 2e9;
    /// Chosen: it is not if the tasks would then take over this many times as long.
    pub const MOST_SPLIT_SLOWDOWN: f64 = 4.0;

    /// Chosen: the greedy draft gives up at a cut of more edges than this.
    pub const HOPELESS_WIDTH: usize = 80;
    /// Chosen: the passes of the first round of annealing.
    pub const FIRST_PASSES: usize = 16;
    /// Chosen: as a round begins, a rotation that costs this share more is made half of the time.
    pub const HOT: f64 = 0.3;
    /// Chosen: the same as it ends.
    pub const COLD: f64 = 0.005;
    /// Chosen: a piece is left as it is if it takes a smaller share of the time.
    pub const LEAST_ANNEALED_SHARE: f64 = 1e-3;
    /// Chosen: a tree gets the effort that this share of its estimate deserves. Gadgets leave most states
    /// of a cut unused, and the next round is likely to lower the estimate.
    pub const EXPECTED_SHARE: f64 = 0.25;
    /// Measured: the work to try a rotation.
    pub const ROTATION: Work = Work::nanos(40);
    /// Chosen: where a graph is made of gadgets, a tree may take its estimate divided by this.
    pub const MOST_OVERESTIMATE: u64 = 1000;
    /// Chosen: in a decision, a tree gets no trial of less than this for each vertex. It has hardly been
    /// annealed by then, and such a trial only doubles the time of the hardest FHCP graphs.
    pub const FIRST_TRIAL_PER_VERTEX: Work = Work::micros(64);
}

/// The `backtrack` engine. `bench-peers pieces` shows the effect of the chosen values.
pub mod backtrack {
    use crate::work::Work;

    /// Measured: the work to decide an edge, and to undo that. Divide the time in tasks of
    /// `count --engine backtrack --stats` by its steps.
    pub const STEP: Work = Work::nanos(6);
    /// Measured: up to this many vertices, copying them all is faster than undoing each change.
    pub const MOST_COPIED: usize = 512;
    /// Chosen: the fewest and the most random descents that estimate the size of its tree.
    pub const DESCENTS: [f64; 2] = [16.0, 4096.0];
    /// Chosen: this many descents at most look ahead at each choice, to find the edges that force most.
    pub const MOST_SURVEYS: usize = 16;
    /// Chosen: in such a descent, each choice counts for this share of the one before.
    pub const CHOICE_DECAY: f64 = 0.9;
    /// Chosen: the descent ends when a choice counts for less than this.
    pub const LEAST_CHOICE_WEIGHT: f64 = 0.1;
    /// Chosen: a task should take about this many seconds.
    pub const TASK_SECONDS: f64 = 0.5e-3;
    /// Chosen: a task fixes at most this many choices.
    pub const MOST_DEPTH: usize = 48;
}

/// The `pfaffian` engine. Take `count --engine pfaffian --stats` on fullerenes of several sizes.
pub mod pfaffian {
    use crate::work::Work;

    /// Derived: Hadamard's bound has log2(3)/4 bits for each vertex, and a prime 61.
    pub const VERTICES_PER_PRIME: f64 = 154.0;
    /// Measured: for each prime, the seconds for each of n vertices.
    pub const PIVOT_SECONDS: f64 = 0.15e-6;
    /// Measured: the work for a product. For each prime there are about n^1.5 of them.
    pub const PRODUCT: Work = Work::nanos(10);
    /// Measured: the bytes of one elimination, for each vertex.
    pub const ENTRY_BYTES: f64 = 500.0;
}

/// When a depth-first engine hands over. `bench-peers generators` shows the effect of the chosen values.
pub mod hand_over {
    use crate::work::Work;

    /// Chosen: a strategy whose estimate may be far too low gets this many percent of the next best one.
    pub const BUDGET_PERCENT: u64 = 160;
    /// Chosen: it gets at most this multiple of its own estimate, as that has cut the others' planning short.
    pub const MOST_UNDERESTIMATE: u64 = 16;
    /// Chosen: once it has run out, its estimate is at least this multiple of the budget that it had.
    pub const ESTIMATE_GROWTH: u64 = 4;
    /// Chosen: a budget of at most this is spent on a trial, on one thread, before the plan is settled.
    pub const MOST_TRIAL: Work = Work::millis(20);
    /// Derived: a list of a graph of this order needs no trial, as its tree has under 2^16 leaves.
    pub const MOST_UNTRIED: usize = 32;
    /// Chosen: up to this many partial colorings at a stage say nothing about the size of a search's tree.
    pub const UNJUDGED_LANES: usize = 64;
}

/// The quick searches for one solution. The `find` rows of `bench-peers` show the chosen values' effect.
pub mod witness {
    use crate::work::Work;

    /// Measured: the work for a unit of budget. See `cargo bench witness`.
    pub const UNIT: Work = Work::nanos(12);
    /// Measured likewise: splicing takes this many steps along edges in a unit.
    pub const STEPS_PER_UNIT: u64 = 3;
    /// Chosen: a budget that is enough for most graphs of this order that have a solution.
    pub fn first_budget(vertices: usize) -> u64 {
        let vertices = vertices as u64 + 1;
        vertices * (vertices / 6).clamp(4, 14)
    }
    /// Measured: each step along a Kempe chain waits for memory, so a unit takes this many times as long in a
    /// graph of this order. Hold the time of the quick search against its work in `find coloring --explain`, on
    /// flower snarks with shuffled labels.
    pub fn chain_slowdown(vertices: usize) -> u64 {
        if vertices < 1024 { 1 } else { (vertices as u64 / 256).isqrt().min(40) }
    }
    /// Chosen: the search for a path must guess its ends, so its first turn is at least this.
    pub const LEAST_PATH_TURN: Work = Work::micros(800);
    /// Chosen: in a smaller graph, the search by paths needs no help from splicing.
    pub const FEWEST_SPLICED: usize = 256;
    /// Chosen: after this many flips that reached no new low, splicing starts afresh.
    pub const MOST_IDLE_FLIPS: u32 = 400;
    /// Measured: with splicing, a unit takes this many times as long. Take the shares of a profile.
    pub const SPLICED_UNITS: u64 = 6;
}

/// The short way for graphs of up to 64 vertices. `bench-peers streams` shows the chosen values' effect.
pub mod small {
    /// Chosen: how often the search for a cycle starts, in a graph of this order.
    pub fn restarts(vertices: u32) -> u32 {
        (vertices / 8).max(2)
    }
    /// Chosen: for a path it starts this many times as often, since the general way costs far more.
    pub const PATH_RESTARTS: u32 = 8;
    /// Chosen: the dead ends after which it gives up a start.
    pub fn dead_ends(restart: u32) -> u32 {
        20 + 10 * restart
    }
    /// Chosen: after this many graphs that have no solution, the next is counted with no search.
    pub const REFUTATIONS_IN_A_ROW: u32 = 3;

    /// Chosen: a soft neighbour counts this many times as much for the next soft vertex as a shared one.
    pub const SOFT_NEIGHBOUR_WEIGHT: u32 = 3;
    /// Chosen: the halves meet within this many vertices of the middle of the order.
    pub const MIDDLE_RANGE: usize = 5;
    /// Derived: an edge of their cut is worth about this many vertices. See `sizes::MISSING_END`.
    pub const CUT_EDGE_WEIGHT: usize = 3;
    /// Chosen: a sweep that merges nothing gives up at a layer of more states than this.
    pub const MOST_STATES: usize = 1 << 13;
    /// Chosen: it also does at a join of more pairs than this, where the layers have `states` states.
    pub fn most_pairs(states: usize) -> usize {
        2048 + 6 * states
    }
    /// Chosen: in a stream where it mostly gives up, it is tried on one of this many graphs.
    pub const PAUSE_PER_FAILURE: u32 = 8;
    /// Chosen: that begins after this many failures in a row.
    pub const FAILURES_IN_A_ROW: u32 = 3;
}

/// The race. `bench-peers decisions` and `bench-peers starts` show the effect of these values.
pub mod race {
    use crate::work::Work;

    /// Chosen: each round's turn is this multiple of the last.
    pub const GROWTH: u64 = 4;
    /// Chosen: a plan takes over when its estimate is at most this multiple of the turn.
    pub const HAND_OVER: u64 = 6;
    /// Chosen: it always does when its estimate is at most this, which is about what a round costs.
    pub const INSTANT: Work = Work::micros(50);
    /// Chosen: a trial of the plan gets this multiple of the turn. It begins anew each time.
    pub const TRIAL_TURNS: u64 = 2;
    /// Chosen: in a decision, a plan has a trial before it takes over if that may take its estimate divided by this.
    pub const SHORT_TRIAL_DIVISOR: u64 = 4;
    /// Measured: what it takes, for each vertex, to reduce a graph and to load its formula. Both wait for a
    /// turn of that length.
    pub const SETUP_PER_VERTEX: Work = Work::micros(8);
    /// Chosen: a quick search that has failed for that long then uses only its turn divided by this.
    pub const QUICK_DIVISOR: u64 = 4;
    /// Chosen: the race for a stronger question goes on up to a turn of this multiple.
    pub const STRONGER_TURNS: u64 = 4;

    /// Chosen: the first turn of a list. Most lists are planned within it, and then have no race.
    pub const FIRST_LIST_TURN: Work = Work::millis(8);
    /// Derived: once a list has a solution, a trial gets at least this many first turns. That covers two tasks
    /// of `sweep::PROMPT_SECONDS`.
    pub const LIST_TRIAL_TURNS: u64 = 5;
    /// Measured: the first task of a list takes about this multiple of the trial that counts its solutions.
    /// Take the times between the lines of `list --limit 5000 --explain` on a wide graph.
    pub const LIST_START_TRIALS: u64 = 8;
    /// Chosen: a plan that is faster than the searches waits for at most its estimate divided by this.
    pub const LIST_WAIT_DIVISOR: u64 = 1000;
    /// Chosen: the most planning for one strategy once a list has a solution, unless the user allows more.
    /// Such a list is long, and most of its time goes into the output.
    pub const LIST_PLANNING: Work = Work::millis(100);
    /// Chosen: in a list, each entrant but the most productive gets the turn divided by this.
    pub const TRAILING_DIVISOR: u64 = 8;
    /// Chosen: the bytes for a race that informs a plan. They are fixed, as a plan must not depend on the user's limit.
    pub const SHORT_RACE_BYTES: u64 = 64 << 20;
    /// Chosen: the last turn of the race that may spare a palette its plan.
    pub const LAST_TURN_BEFORE_A_PLAN: Work = Work::millis(40);
}

/// The `sat` engine. `bench-peers decisions` shows the effect of the chosen values.
pub mod sat {
    use crate::work::Work;

    /// Measured: the work for each step. Divide the time of `find --engine sat --stats` by its steps.
    pub const STEP: Work = Work::nanos(35);
    /// Measured likewise: the same with a palette, whose literals are each in many more clauses.
    pub const PALETTE_STEP: Work = Work::nanos(140);
    /// Measured: a decision costs this many steps beside what it propagates. Take the shares of a profile.
    pub const STEPS_PER_DECISION: u64 = 4;
    /// Measured likewise: what it costs, for each vertex, to read a model and to find its cycles.
    pub const MODEL_STEPS_PER_VERTEX: u64 = 2;
    /// Chosen: the steps that a decision is expected to take, before any was made.
    pub const FIRST_STEPS_PER_DECISION: u64 = 20;
    /// Chosen: a cut of more edges is only said to be crossed once.
    pub const WIDEST_DOUBLED_CUT: usize = 12;

    /// Chosen: a formula for colorings begins with the clauses of this many vertices.
    pub const FIRST_LOAD: usize = 64;
    /// Chosen: the search that says which those are gets this many times its first budget.
    pub const REPAIR_BUDGETS: u64 = 8;

    /// Chosen: the solver looks at its limits after this many decisions.
    pub const DECISIONS_BETWEEN_CHECKS: u64 = 256;
    /// Measured: the work to make a formula, for each byte that it takes.
    pub const LOADED_BYTE: Work = Work::nanos(4);
    /// Measured: the bytes for each variable, for each clause, and for each of its literals. Hold the peak
    /// memory of `find --engine sat --stats` against its `--memory`.
    pub const VARIABLE_BYTES: usize = 150;
    /// See [`VARIABLE_BYTES`].
    pub const CLAUSE_BYTES: usize = 48;
    /// See [`VARIABLE_BYTES`].
    pub const LITERAL_BYTES: usize = 8;
}

/// The invariants. `bench-peers invariants` shows the effect of the chosen values.
pub mod invariants {
    /// Chosen: the random 2-factors that are tried for the oddness of a graph of this order, before the race.
    pub fn random_matchings(vertices: usize) -> u64 {
        8 + vertices.min(500) as u64
    }
    /// Measured: this many 2-factors are the best start on the pairs of vertices that are not adjacent.
    pub const FACTORS_FOR_PAIRS: u32 = 28;
    /// Chosen: the units of work between two looks at how many edges Kempe's repair has left blank.
    pub fn repair_budget(vertices: usize) -> u64 {
        vertices as u64
    }
    /// Chosen: the rounds that the repair gets.
    pub const SHORT_REPAIR: u64 = 16;
    /// Chosen: the matchings of a small graph that are tried for its defect, before the race.
    pub const MATCHINGS_FOR_DEFECT: usize = 256;
    /// Chosen: a palette with more triples is not kept for the next graph.
    pub const MOST_KEPT_TRIPLES: usize = 1 << 14;
}

/// Running tasks. `bench-peers threads` shows the effect of the chosen values.
pub mod tasks {
    /// Chosen: waking a thread can take 0.1 ms, so work of fewer seconds stays on the calling thread.
    pub const BRIEF_SECONDS: f64 = 1.5e-3;
    /// Chosen: for the same reason, small tasks go to the pool in groups of about this many seconds.
    pub const GROUP_SECONDS: f64 = 10e-3;
    /// Chosen: this many groups may be under way for each thread, so that a slow one holds up no other.
    pub const GROUPS_PER_THREAD: usize = 4;
    /// Chosen: even a short run has this many groups for each further thread, so that it ends evenly.
    pub const LEAST_GROUPS_PER_THREAD: usize = 8;
    /// Chosen: a group has at most this many times the tasks of the last, whose time may have been a fluke.
    pub const GROUP_GROWTH: usize = 4;
    /// Chosen: the seconds that a stopped count waits for its first task to end, or to offer its tables.
    pub const STOP_GRACE_SECONDS: f64 = 0.4;
    /// Chosen: the advice for a limit that was too low is at least this many times that limit. It is at
    /// most the second figure, unless the failed task expected more. See `sizes::REAL_GROWTH`.
    pub const ADVICE_FACTORS: [f64; 2] = [4.0, 8.0];
    /// Chosen: the text of a list is passed on in chunks of this many bytes.
    pub const CHUNK_BYTES: usize = 1 << 20;
    /// Chosen: tables this small are always allowed, as they are lost in the size of the program.
    pub const LEAST_MEMORY: u64 = 3 << 20;
    /// Chosen: the share of a memory limit that tables may take. The rest is for scratch space, and for
    /// what the allocator holds on to. See the rows with `--memory` of `bench-peers jobs`.
    pub const TABLE_SHARE: f64 = 0.75;
}

/// The search with arc consistency. `bench-peers palettes` shows the effect of the chosen values.
pub mod consistency {
    use crate::work::Work;

    /// Measured: the work for each step. Divide the time of `count --engine backtrack --stats` with a palette by its steps.
    pub const STEP: Work = Work::nanos(32);
    /// Measured: this many ways of a large table, or edges that might be chosen, cost a step. Take the shares of a profile.
    pub const SCANNED_WAYS_PER_STEP: usize = 3;
    pub const EDGES_PER_STEP: u64 = 12;
    /// Measured: the work to look at one way while costs are shifted.
    pub const WAY: Work = Work::nanos(3);
    /// Chosen: the steps between two looks at whether to stop.
    pub const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;
    /// Chosen: the first run gets this many steps for each node, and each later one this many percent more.
    pub const FIRST_STEPS_PER_NODE: u64 = 24;
    pub const RESTART_PERCENT: u64 = 30;
    /// Chosen: costs are shifted for at most this for each vertex, or for a turn if that is more.
    pub const SHIFT_PER_VERTEX: Work = Work::micros(100);
    /// Chosen: Kempe's repair, which makes the guide, gets a turn divided by this.
    pub const GUIDE_DIVISOR: u64 = 8;
    /// Chosen: a longer run is split into no more tasks than one of this many seconds. All tasks below a choice
    /// that fails are empty, and each must still be begun.
    pub const MOST_SPLIT_SECONDS: f64 = 100.0;
    /// Chosen: the random descents that estimate a count, and the most colors that each tries at an edge.
    pub const PROBES: usize = 8;
    pub const PROBED_COLORS: usize = 8;
    /// Chosen: the first turn of a race, for each vertex. Nearly all snarks of a stream need no other.
    pub const FIRST_TURN_PER_VERTEX: Work = Work::micros(8);
}
