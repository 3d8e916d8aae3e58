// The shapes of the data, for tsc. This is no module, so every script sees these names, and it is not embedded.
// Areas are in luma samples and vectors in 1/16 sample, unless a comment says otherwise.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x: number, y: number, w: number, h: number}} Area */

// ---- The chunk "index", from report.cpp ----

/**
 * @typedef {object} Index
 * @property {string} name
 * @property {number[]} fps Numerator and denominator.
 * @property {number} first The range that was asked for.
 * @property {number} count
 * @property {boolean} goesOn Whether the stream has more after that range.
 * @property {boolean} conceal
 * @property {Entry[]} entries In decoding order.
 * @property {Fault[]} faults The first few.
 * @property {number} faultCount
 * @property {Term[]} terms
 * @property {boolean} [live] In the playground, which has its own way to choose the range.
 */

/**
 * The units of one picture.
 * @typedef {object} Entry
 * @property {string} id The start of its chunks' names.
 * @property {number} number In display order; -1 if the units belong to no picture.
 * @property {boolean} decoded Whether it has a record and samples.
 * @property {{offset: number, size: number}[]} units
 * @property {{type: string, key: boolean, qp: number, width: number, height: number, references: number[][]}} [header]
 */

/** @typedef {{text: string, offset: number, picture: number, element: string}} Fault */
/** @typedef {"structure" | "bits" | "arithmetic" | "dependent"} Role A dependent level has a quantiser state. */
/** @typedef {{name: string, role: Role, words: string[], help: string}} Term */

// ---- A picture's chunk "record", from picture_chunks.cpp, intra_json.cpp and inter_json.cpp ----

/** @typedef {{rules: Rules, slices: SlicePart[], blocks: Block[], filters: Filter[], steps: Step[]}} PictureRecord */
/** @typedef {Area & {slice: number}} SlicePart A cell of the grid, or one row of a run. */

/**
 * @typedef {object} Rules
 * @property {boolean} fullRange
 * @property {number} matrix
 * @property {number} depth
 * @property {number} planes
 * @property {number} chromaShift
 * @property {number} qpDepthOffset What the bit depth adds to a QP.
 * @property {boolean} lossless
 * @property {string} mpm
 * @property {string} mpmMiss
 * @property {string} substitution
 * @property {string} dc
 * @property {number} flowArea
 * @property {number} flowSide
 * @property {boolean[]} flowWaivers
 * @property {string} flowExit
 * @property {number} flowLower
 * @property {number} flowUpper
 * @property {string[]} flowConditions Each by the name of its failure, in the order in which they are tested.
 * @property {number[]} slopes Of each intra mode, in 1/32.
 */

/**
 * A prediction block. `ordinal` counts the prediction_block structures before its own.
 * @typedef {Area & {ordinal: number, slice: number, qp: number, partition: string, intra?: Intra, inter?: Inter}} Block
 */

/**
 * @typedef {object} Intra
 * @property {number} mode
 * @property {string} chromaMode
 * @property {number[]} mpm
 * @property {boolean} hit
 * @property {number} index mpm_idx, or after a miss rem_mode.
 * @property {{source: string, mode: number, repeat: boolean, refusal?: string}[]} offers Until the list was full.
 */

/**
 * @typedef {object} Inter
 * @property {string[]} tools
 * @property {number} [share1] Under bcw, the weight of list 1 in eighths.
 * @property {string} [resolution] Unless it merged.
 * @property {Vector[]} vectors
 * @property {(Area & {fetches: Fetch[]})[]} parts More than one under affine and sbtmvp.
 * @property {CandidateList[]} lists
 * @property {string[]} flowFailures
 * @property {(Area & {difference: number, samples: number, plain: boolean, refinement: number[]})[]} flowTests
 */

/** @typedef {{list: number, mv: number[], picture?: number, warp?: number[]}} Vector */

/**
 * How a part is predicted from one reference.
 * @typedef {object} Fetch
 * @property {number} list
 * @property {number[]} mv
 * @property {number} picture
 * @property {string} position "a" to "o", "whole", "fine" or "scaled".
 * @property {number} [across] The pass's place in `filters`, if it runs.
 * @property {number} [down]
 * @property {number[]} [start] In a scaled reference, where the first sample lies, in 1/1024 sample.
 * @property {number[]} [step] And how far it is to the next.
 */

/** @typedef {{family: string, taps: number[]}} Filter */
/** @typedef {{chosen: number, list?: number, steps: Candidate[]}} CandidateList A merge list has no `list`. */
/** @typedef {{source: string, fate: string, vectors?: Vector[], filter?: string, share1?: number}} Candidate */

/**
 * A square of one plane, in that plane's samples, that was predicted from its neighbours or has a residual.
 * @typedef {{plane: number, x: number, y: number, size: number, residual?: Residual, intra?: IntraStep}} Step
 */

/**
 * @typedef {object} Residual
 * @property {string} basis
 * @property {number} qp That of its plane and bit depth.
 * @property {number} step In 1/64.
 * @property {number[]} values What each level that is not zero stands for, in stream order.
 * @property {number[]} [halfSteps] Of the same levels, under dependent quantisation.
 */

/**
 * @typedef {object} IntraStep
 * @property {number} mode
 * @property {boolean} ciip
 * @property {number} weight cfl_alpha, or under ciip the share of planar in quarters.
 * @property {boolean} smoothed
 * @property {boolean} selectiveDc
 * @property {{state: string, count: number, filled?: number[]}[]} edge From below-left to above-right.
 *   A run that was filled with one value has it only once.
 */

// ---- What the page makes of the chunks ----

/**
 * A structure or an element. Positions are in 1/100 bit from the start of the stream.
 * @typedef {object} SyntaxNode
 * @property {Term} term
 * @property {number} index -1 unless it is one of an array.
 * @property {number} value
 * @property {number} [state] That of the quantiser, if the role is "dependent".
 * @property {number} start
 * @property {number} end
 * @property {Area & {shift?: number}} area An element has that of its structure. It is empty outside slice data.
 * @property {number} owner The ordinal of the block that pays for an element; -1 if none does.
 * @property {SyntaxNode | null} parent
 * @property {SyntaxNode[]} children
 */

/**
 * @typedef {object} Syntax
 * @property {SyntaxNode[]} units
 * @property {SyntaxNode[]} elements In stream order.
 * @property {SyntaxNode[]} blocks The prediction_block structures, by ordinal.
 * @property {number[]} costs Of each of those, in 1/100 bit.
 * @property {SyntaxNode[]} transforms Those of luma.
 */

/** @typedef {{width: number, height: number, shift: number, samples: Uint8Array | Uint16Array}} Plane */
/** @typedef {Record<"final" | "unfiltered" | "prediction" | "withoutFlow" | "residual", Plane[]>} Frames */
/** @typedef {PictureRecord & {frames: Frames, width: number, height: number}} Decoded */
/** @typedef {{entry: Entry, syntax: Syntax, bytes: Uint8Array, decoded: Decoded | null}} Picture */

/**
 * @typedef {object} State
 * @property {Index} index
 * @property {Picture | null} picture
 * @property {string} order
 * @property {string} stage
 * @property {string} plane
 * @property {string} overlay
 * @property {string} grid
 * @property {string} tab
 * @property {Point | null} point The luma sample that was picked.
 * @property {Block | null} block
 * @property {SyntaxNode | null} node
 * @property {number | null} byte The offset of the byte that was picked, if the node was chosen through it.
 * @property {Area | null} readArea What a block of another picture read from this one, after its link was followed.
 * @property {string} blockOrder That of the table of blocks.
 * @property {string} detailPlane The plane whose transform is explained.
 */

/** @typedef {{id: string, label: string, help?: string, key?: string}} Choice */
/** @typedef {{label: string, colour: string}} Key A line of a legend. */
/** @typedef {{area: Area, key: Key, text?: string, half?: number}} Patch A `half` is a triangle, for list 0 or 1. */
