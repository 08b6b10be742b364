package dev.versionx.workspace;

import dev.versionx.plan.Draft;
import dev.versionx.text.TextFile;
import java.util.Map;
import java.util.Optional;

/** What a planner returns: its decisions, and the files that they rest on. */
public record Proposal(Draft draft, Map<String, Optional<TextFile>> files) {}
