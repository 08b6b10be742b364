package dev.versionx.policy;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * What a check may ask while one policy file judges. With no plan, the workspace is judged as it stands.
 *
 * @param signers the names of the trusted keys that have signed the plan
 */
record Hearing(Context context, Path root, Optional<Plan> plan, Set<String> signers, Lookups lookups) {
    Instant now() {
        return context.clock().instant();
    }
}
