SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.approvals (
    plan_id text NOT NULL,
    at text NOT NULL,
    how text NOT NULL
);
CREATE TABLE public.audit (
    id bigint NOT NULL,
    at text NOT NULL COLLATE pg_catalog."C",
    event text NOT NULL,
    workspace text NOT NULL,
    plan_id text,
    actor text NOT NULL,
    transport text NOT NULL,
    client text,
    detail text
);
CREATE SEQUENCE public.audit_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.audit_id_seq OWNED BY public.audit.id;
CREATE TABLE public.plans (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    workspace text NOT NULL,
    kind text NOT NULL,
    summary text NOT NULL,
    created_at text NOT NULL,
    expires_at text NOT NULL,
    json text NOT NULL
);
CREATE SEQUENCE public.plans_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.plans_seq_seq OWNED BY public.plans.seq;
CREATE TABLE public.sagas (
    seq bigint NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    open integer NOT NULL,
    updated_at text NOT NULL,
    json text NOT NULL
);
CREATE SEQUENCE public.sagas_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.sagas_seq_seq OWNED BY public.sagas.seq;
CREATE TABLE public.spent (
    label text NOT NULL,
    commit_id text NOT NULL
);
CREATE TABLE public.versionx_format (
    version integer NOT NULL
);
ALTER TABLE ONLY public.audit ALTER COLUMN id SET DEFAULT nextval('public.audit_id_seq'::regclass);
ALTER TABLE ONLY public.plans ALTER COLUMN seq SET DEFAULT nextval('public.plans_seq_seq'::regclass);
ALTER TABLE ONLY public.sagas ALTER COLUMN seq SET DEFAULT nextval('public.sagas_seq_seq'::regclass);
INSERT INTO public.audit VALUES (1, '2026-12-24T09:17:58Z', 'planned', '/tmp/versionx-sample/git/holder', '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', 'root', 'cli', NULL, 'Release upstream@1.1.0');
INSERT INTO public.audit VALUES (2, '2026-12-24T09:17:58Z', 'approved', '/tmp/versionx-sample/git/holder', '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', 'root', 'cli', NULL, 'by root over cli');
INSERT INTO public.audit VALUES (3, '2026-12-24T09:17:59Z', 'saga_running', '/tmp/versionx-sample/git/holder', '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', 'root', 'cli', NULL, 'Release upstream@1.1.0');
INSERT INTO public.audit VALUES (4, '2026-12-24T09:17:59Z', 'applied', '/tmp/versionx-sample/git/holder', '8899dcd51257aabf3cc093d839bd4655694cd81128f608fbb58cefc3f5a7ee2c', 'root', 'cli', NULL, 'Release upstream@1.1.0');
INSERT INTO public.audit VALUES (5, '2026-12-24T09:17:59Z', 'saga_released', '/tmp/versionx-sample/git/holder', '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', 'root', 'cli', NULL, 'Release upstream@1.1.0');
INSERT INTO public.plans VALUES (1, '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', '/tmp/versionx-sample/git/holder', 'saga', 'Release upstream@1.1.0', '2026-12-24T09:17:58Z', '2026-12-24T09:22:58Z', '{"format":1,"id":"43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e","kind":"saga","summary":"Release upstream@1.1.0","created_at":"2026-12-24T09:17:58Z","ttl_secs":300,"prereqs":{"head_blake3":"06d71b6b698479049e21564647bfb51de8c34a12033cb7d8a33787a61d1f4424","lock_blake3":"af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262","files":[{"path":"versionx-fleet.toml"},{"path":"versionx.toml","blake3":"932ae4892e2b516cf4d07ba356c393f74a856af0c3cdfae06243aefa6f601da8"}]},"steps":[{"type":"in_member","description":"In .: Release upstream@1.1.0","effect":"Has 5 steps","member":".","plan":{"format":1,"id":"45e4ae58abedf3be742b24df55771f12c2d6bea3ee44ca5a239aed33ad033165","kind":"release","summary":"Release upstream@1.1.0","created_at":"2026-12-24T09:17:58Z","ttl_secs":300,"prereqs":{"head_blake3":"06d71b6b698479049e21564647bfb51de8c34a12033cb7d8a33787a61d1f4424","lock_blake3":"af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262","files":[{"path":".changeset/config.json"},{"path":".changeset/pre.json"},{"path":"release-please-config.json"},{"path":"upstream/CHANGELOG.md"},{"path":"upstream/npm-shrinkwrap.json"},{"path":"upstream/package-lock.json"},{"path":"upstream/package.json","blake3":"60ea7c8fff3306f23814b0b55841bb6f117df4ae982a00bc41d5720d4aa02372"},{"path":"versionx.lock"},{"path":"versionx.toml","blake3":"932ae4892e2b516cf4d07ba356c393f74a856af0c3cdfae06243aefa6f601da8"}]},"steps":[{"type":"set_version","description":"Set upstream to 1.1.0","effect":"Changes 1.0.0 to 1.1.0 in upstream/package.json","ecosystem":"npm","name":"upstream","manifest":"upstream/package.json","key":"version","from":"1.0.0","to":"1.1.0","bump":"minor","reasons":["commit 1db7a19 \"feat: more\""]},{"type":"patch_changelog","description":"Create upstream/CHANGELOG.md","effect":"Leaves the other entries as they are","file":"upstream/CHANGELOG.md","action":"create","patch":"@@ -0,0 +1,7 @@\n+# upstream\n+\n+## 1.1.0 (2026-12-24)\n+\n+### Features\n+\n+- more (1db7a19)\n"},{"type":"commit","description":"Commit to main","effect":"Commits 2 files, and runs git''s hooks","branch":"main","parent":"1db7a1944394e7fec04645105bc9b19236de3c82","message":"chore(release): upstream@1.1.0","files":["upstream/package.json","upstream/CHANGELOG.md"]},{"type":"tag","description":"Tag v1.1.0","effect":"Makes an annotated tag","name":"v1.1.0","message":"v1.1.0\n\n### Features\n\n- more (1db7a19)"},{"type":"push","description":"Push main and 1 tag to origin","effect":"Pushes all or nothing, and cannot be rolled back","remote":"origin","branch":"main","tags":["v1.1.0"]}]}},{"type":"push_subtree","description":"Send upstream upstream","effect":"Pushes one commit to main, and 1 tag","member":"upstream","branch":"main","parent":"6284bf9e0b434931cb0df92686ca8b3789b67416","message":"chore(release): upstream@1.1.0","tags":["v1.1.0"]}]}');
INSERT INTO public.plans VALUES (4, '8899dcd51257aabf3cc093d839bd4655694cd81128f608fbb58cefc3f5a7ee2c', '/tmp/versionx-sample/git/holder', 'release', 'Release upstream@1.1.0', '2026-12-24T09:17:58Z', '2026-12-24T09:22:58Z', '{"format":1,"id":"8899dcd51257aabf3cc093d839bd4655694cd81128f608fbb58cefc3f5a7ee2c","kind":"release","summary":"Release upstream@1.1.0","created_at":"2026-12-24T09:17:58Z","ttl_secs":300,"prereqs":{"head_blake3":"06d71b6b698479049e21564647bfb51de8c34a12033cb7d8a33787a61d1f4424","lock_blake3":"af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262","files":[{"path":".changeset/config.json"},{"path":".changeset/pre.json"},{"path":"release-please-config.json"},{"path":"upstream/CHANGELOG.md"},{"path":"upstream/npm-shrinkwrap.json"},{"path":"upstream/package-lock.json"},{"path":"upstream/package.json","blake3":"60ea7c8fff3306f23814b0b55841bb6f117df4ae982a00bc41d5720d4aa02372"},{"path":"versionx.lock"},{"path":"versionx.toml","blake3":"932ae4892e2b516cf4d07ba356c393f74a856af0c3cdfae06243aefa6f601da8"}]},"steps":[{"type":"set_version","description":"Set upstream to 1.1.0","effect":"Changes 1.0.0 to 1.1.0 in upstream/package.json","ecosystem":"npm","name":"upstream","manifest":"upstream/package.json","key":"version","from":"1.0.0","to":"1.1.0","bump":"minor","reasons":["commit 1db7a19 \"feat: more\""]},{"type":"patch_changelog","description":"Create upstream/CHANGELOG.md","effect":"Leaves the other entries as they are","file":"upstream/CHANGELOG.md","action":"create","patch":"@@ -0,0 +1,7 @@\n+# upstream\n+\n+## 1.1.0 (2026-12-24)\n+\n+### Features\n+\n+- more (1db7a19)\n"},{"type":"commit","description":"Commit to main","effect":"Commits 2 files, and runs git''s hooks","branch":"main","parent":"1db7a1944394e7fec04645105bc9b19236de3c82","message":"chore(release): upstream@1.1.0","files":["upstream/package.json","upstream/CHANGELOG.md"]},{"type":"tag","description":"Tag v1.1.0","effect":"Makes an annotated tag","name":"v1.1.0","message":"v1.1.0\n\n### Features\n\n- more (1db7a19)"}]}');
INSERT INTO public.sagas VALUES (1, '43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e', 0, '2026-12-24T09:17:59Z', '{"id":"43aa7f4f083e4a5118a2fa5babe3dfcb57929dbb7d236670951905053e76307e","summary":"Release upstream@1.1.0","status":"released","updated_at":"2026-12-24T09:17:59Z","members":[{"name":".","target":"/tmp/versionx-sample/git/holder main","on_failure":"revert","step":"pushed","offer":{"commit":"a797ca98cdfba61a1c447b031603eced7fac1264","made":true,"tags":{"v1.1.0":"949f9be6508ae1731de5d6588dca143492cc9029"}},"in_doubt":false},{"name":"upstream","target":"/tmp/versionx-sample/git/upstream main","on_failure":"revert","step":"pushed","offer":{"commit":"8781e150d09ba0e78d33f1fabfce9894058f4175","made":true,"tags":{"v1.1.0":"8781e150d09ba0e78d33f1fabfce9894058f4175"}},"in_doubt":false}]}');
INSERT INTO public.versionx_format VALUES (2);
SELECT pg_catalog.setval('public.audit_id_seq', 5, true);
SELECT pg_catalog.setval('public.plans_seq_seq', 4, true);
SELECT pg_catalog.setval('public.sagas_seq_seq', 10, true);
ALTER TABLE ONLY public.approvals
    ADD CONSTRAINT approvals_pkey PRIMARY KEY (plan_id);
ALTER TABLE ONLY public.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_id_workspace_key UNIQUE (id, workspace);
ALTER TABLE ONLY public.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.sagas
    ADD CONSTRAINT sagas_id_key UNIQUE (id);
ALTER TABLE ONLY public.sagas
    ADD CONSTRAINT sagas_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.spent
    ADD CONSTRAINT spent_pkey PRIMARY KEY (label, commit_id);
CREATE INDEX audit_by_plan ON public.audit USING btree (plan_id);
CREATE INDEX audit_by_workspace ON public.audit USING btree (workspace);
