package dev.versionx.ecosystem.maven;

import dev.versionx.plan.Step;
import dev.versionx.registry.Dependency;
import dev.versionx.text.Splice;
import dev.versionx.text.TextFile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Text in a manifest that a step may replace. No two slots of a file have the same section and name. */
record MavenVersionSpan(Dependency.Site site, String text) {

    /** See {@link dev.versionx.ecosystem.Ecosystem#edit}. */
    static Optional<String> edit(TextFile manifest, Collection<MavenVersionSpan> slots, Step.SetDependency step) {
        Optional<MavenExactRequirement> from = MavenExactRequirement.parse(step.from());
        if (MavenExactRequirement.parse(step.to())
                .filter(to -> from.filter(to::hasFormOf).isPresent())
                .isEmpty()) {
            return Optional.empty();
        }
        List<Splice> splices = new ArrayList<>();
        for (MavenVersionSpan slot : slots) {
            if (!slot.site.name().equals(step.name())
                    || (step.section() != null && !slot.site.section().equals(step.section()))) {
                continue;
            }
            int start = slot.site.offset();
            if (slot.text.equals(step.from()) && manifest.text().startsWith(slot.text, start)) {
                splices.add(new Splice(start, start + slot.text.length(), step.to()));
            } else if (slot.text.equals(step.to())) {
                // The reverse step would change this one too.
                return Optional.empty();
            }
        }
        return splices.isEmpty() ? Optional.empty() : Optional.of(Splice.applyAll(manifest.text(), splices));
    }
}
