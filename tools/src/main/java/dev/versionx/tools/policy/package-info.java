/** The operations on policy, waivers, approval and signatures. */
@NullMarked
package dev.versionx.tools.policy;

import org.jspecify.annotations.NullMarked;
