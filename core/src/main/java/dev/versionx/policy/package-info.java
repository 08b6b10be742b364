/** Judges what a plan really does by the rules, waivers and signatures that hold for it. Apply asks it before the first write. */
@NullMarked
package dev.versionx.policy;

import org.jspecify.annotations.NullMarked;
