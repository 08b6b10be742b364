package dev.versionx.release.decide;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings that say which dependents and groups a bump reaches.
 *
 * @param shared groups with one definition of their version, which takes even ignored members along
 * @param rangesFrom the least step that raises a range which still holds
 * @param raisePeers whether a peer range that still holds rises too
 * @param always whether users are released even when their range still holds
 * @param pre the label of a prerelease
 */
public record PropagationRules(
        List<List<String>> shared,
        List<List<String>> fixed,
        List<List<String>> linked,
        BumpLevel rangesFrom,
        boolean raisePeers,
        boolean always,
        @Nullable String pre) {}
