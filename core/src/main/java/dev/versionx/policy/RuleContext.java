package dev.versionx.policy;

import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * What a rule's check can see while one policy file is evaluated. With no plan, the workspace is judged as it stands.
 *
 * @param signers the names of the trusted keys that have signed the plan
 */
record RuleContext(Context context, Path root, Optional<Plan> plan, Set<String> signers, RegistryLookups lookups) {
    Instant now() {
        return context.clock().instant();
    }
}
