-- A database as the first release left it when it was killed: Stamp 0 and 1 running, 2 to 4 waiting, 10 and 11 in the
-- outbox, one Fragile retrying and one failed. It must never be edited.
CREATE TABLE public.ludo_job_ticks (
    name text NOT NULL,
    free_from bigint NOT NULL
);
CREATE TABLE public.ludo_jobs (
    id text NOT NULL,
    state text NOT NULL,
    job text NOT NULL
);
CREATE TABLE public.ludo_qrtz_blob_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    blob_data bytea
);
CREATE TABLE public.ludo_qrtz_calendars (
    sched_name text NOT NULL,
    calendar_name text NOT NULL,
    calendar bytea NOT NULL
);
CREATE TABLE public.ludo_qrtz_cron_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    cron_expression text NOT NULL,
    time_zone_id text
);
CREATE TABLE public.ludo_qrtz_execution_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    fired_time bigint NOT NULL,
    run_time bigint NOT NULL,
    succeeded boolean NOT NULL,
    error_message text,
    retry_attempt integer DEFAULT 0 NOT NULL,
    retry_scheduled boolean DEFAULT false NOT NULL,
    execution_log text,
    result integer,
    summary text,
    metrics text,
    manual boolean,
    fire_instance_id text,
    job_input text,
    job_input_too_large boolean
);
CREATE TABLE public.ludo_qrtz_fired_triggers (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    instance_name text NOT NULL,
    fired_time bigint NOT NULL,
    sched_time bigint NOT NULL,
    priority integer NOT NULL,
    state text NOT NULL,
    job_name text,
    job_group text,
    is_nonconcurrent boolean NOT NULL,
    requests_recovery boolean,
    execution_group character varying(200),
    progress integer,
    progress_message character varying(250),
    interrupt_requested_time bigint
);
CREATE TABLE public.ludo_qrtz_job_details (
    sched_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    job_class_name text NOT NULL,
    is_durable boolean NOT NULL,
    is_nonconcurrent boolean NOT NULL,
    is_update_data boolean NOT NULL,
    requests_recovery boolean NOT NULL,
    job_data bytea
);
CREATE TABLE public.ludo_qrtz_job_status (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    job_name text NOT NULL,
    first_fired_time bigint NOT NULL,
    last_fired_time bigint NOT NULL,
    last_result integer NOT NULL,
    last_run_time bigint NOT NULL,
    last_instance_name text NOT NULL,
    last_entry_id text,
    last_summary text,
    last_success_time bigint,
    last_failure_time bigint,
    last_failure_message text,
    consecutive_failures integer DEFAULT 0 NOT NULL,
    run_count bigint DEFAULT 0 NOT NULL,
    failure_count bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.ludo_qrtz_locks (
    sched_name text NOT NULL,
    lock_name text NOT NULL
);
CREATE TABLE public.ludo_qrtz_misfire_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text,
    job_group text,
    misfire_time bigint NOT NULL,
    sched_time bigint,
    reason integer
);
CREATE TABLE public.ludo_qrtz_paused_job_grps (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);
CREATE TABLE public.ludo_qrtz_paused_trigger_grps (
    sched_name text NOT NULL,
    trigger_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);
CREATE TABLE public.ludo_qrtz_scheduler_state (
    sched_name text NOT NULL,
    instance_name text NOT NULL,
    last_checkin_time bigint NOT NULL,
    checkin_interval bigint NOT NULL,
    quartz_version character varying(20)
);
CREATE TABLE public.ludo_qrtz_simple_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    repeat_count bigint NOT NULL,
    repeat_interval bigint NOT NULL,
    times_triggered bigint NOT NULL
);
CREATE TABLE public.ludo_qrtz_simprop_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    str_prop_1 text,
    str_prop_2 text,
    str_prop_3 text,
    int_prop_1 integer,
    int_prop_2 integer,
    long_prop_1 bigint,
    long_prop_2 bigint,
    dec_prop_1 numeric,
    dec_prop_2 numeric,
    bool_prop_1 boolean,
    bool_prop_2 boolean,
    time_zone_id text
);
CREATE TABLE public.ludo_qrtz_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    next_fire_time bigint,
    prev_fire_time bigint,
    priority integer,
    trigger_state text NOT NULL,
    trigger_type text NOT NULL,
    start_time bigint NOT NULL,
    end_time bigint,
    calendar_name text,
    misfire_instr smallint,
    misfire_orig_fire_time bigint,
    execution_group character varying(200),
    preferred_node character varying(200),
    preferred_node_auto boolean DEFAULT false NOT NULL,
    retry_policy character varying(250),
    retry_attempt integer,
    continues_trigger_name text,
    continues_trigger_group text,
    continuation_condition integer,
    overlap_policy integer,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint,
    misfire_threshold bigint,
    fixed_delay boolean,
    job_data bytea
);
INSERT INTO public.ludo_job_ticks VALUES ('Tick * * * * * ? ', 1798150359001);
INSERT INTO public.ludo_jobs VALUES ('01a2aa1cd9b977edb3c3c7a32378bc70', 'failed', '{"format":1,"id":"01a2aa1c-d2d7-7f24-8c20-3afc01d8b256","type":"Fragile","data":"{}","due":"2026-12-24T22:12:27.1917179+00:00","failures":1,"reason":"InvalidOperationException: out of\npaper"}');
INSERT INTO public.ludo_jobs VALUES ('01a2aa1d07e17d20a27d32f9868b612a', 'outbox', '{"format":1,"id":"01a2aa1d-07e1-7ad9-94ba-3de901d79c95","type":"Stamp","data":"{\u0022number\u0022:10}","due":"2026-12-24T22:12:39.0090693+00:00","failures":0,"reason":null}');
INSERT INTO public.ludo_jobs VALUES ('01a2aa1d07e6736d814ad19c8b4fb11b', 'outbox', '{"format":1,"id":"01a2aa1d-07e6-796d-b884-b699c1a62e7d","type":"Stamp","data":"{\u0022number\u0022:11}","due":"2026-12-24T22:12:39.0145291+00:00","failures":0,"reason":null}');
INSERT INTO public.ludo_qrtz_fired_triggers VALUES ('ludo', 'vm1529292024575715294386416876', '01a2aa1cfb1279269066b6760353c739', 'ludo', 'vm15292920245757', 639337471558549396, 639337471557302403, 5, 'EXECUTING', 'dispatch', 'ludo', false, true, NULL, NULL, NULL, NULL);
INSERT INTO public.ludo_qrtz_fired_triggers VALUES ('ludo', 'vm1529292024575715294386416877', '01a2aa1cfb4672b29e385b41204e7603', 'ludo', 'vm15292920245757', 639337471558812673, 639337471557826337, 5, 'EXECUTING', 'dispatch', 'ludo', false, true, NULL, NULL, NULL, NULL);
INSERT INTO public.ludo_qrtz_job_details VALUES ('ludo', 'dispatch', 'ludo', NULL, 'Ludo.Jobs.Dispatcher, Ludo.Jobs', true, false, false, true, NULL);
INSERT INTO public.ludo_qrtz_locks VALUES ('ludo', 'TRIGGER_ACCESS');
INSERT INTO public.ludo_qrtz_locks VALUES ('ludo', 'STATE_ACCESS');
INSERT INTO public.ludo_qrtz_scheduler_state VALUES ('ludo', 'vm15287507405158', 639337471462430595, 7500, '4.7.3');
INSERT INTO public.ludo_qrtz_scheduler_state VALUES ('ludo', 'vm15292920245757', 639337471588369030, 7500, '4.7.3');
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1ced477c96807d163317ef034c', 'ludo', 0, 0, 0);
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1cfb1279269066b6760353c739', 'ludo', 0, 0, 1);
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1cfb897e31a55a96a6e0c0fe08', 'ludo', 0, 0, 0);
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1cfb4672b29e385b41204e7603', 'ludo', 0, 0, 1);
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1cfba27796816025b4642ee1e9', 'ludo', 0, 0, 0);
INSERT INTO public.ludo_qrtz_simple_triggers VALUES ('ludo', '01a2aa1cfbaf75ad9738e419c3104ad6', 'ludo', 0, 0, 0);
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1ced477c96807d163317ef034c', 'ludo', 'dispatch', 'ludo', NULL, 639337471823050780, NULL, 5, 'WAITING', 'SIMPLE', 639337471823050780, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d653761662d376534332d623463322d6665343832353166666262365c75303032322c5c7530303232747970655c75303032323a5c753030323246726167696c655c75303032322c5c7530303232646174615c75303032323a5c75303032327b7d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31333a30322e3330353037385c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a312c5c7530303232726561736f6e5c75303032323a5c7530303232496e76616c69644f7065726174696f6e457863657074696f6e3a206f7574206f665c5c6e70617065725c75303032327d227d');
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1cfb1279269066b6760353c739', 'ludo', 'dispatch', 'ludo', NULL, NULL, 639337471557302403, 5, 'COMPLETE', 'SIMPLE', 639337471557302403, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d666231322d373932362d393036362d6236373630333533633733395c75303032322c5c7530303232747970655c75303032323a5c75303032325374616d705c75303032322c5c7530303232646174615c75303032323a5c75303032327b5c5c75303032326e756d6265725c5c75303032323a307d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31323a33352e373330323430335c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a302c5c7530303232726561736f6e5c75303032323a6e756c6c7d227d');
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1cfb897e31a55a96a6e0c0fe08', 'ludo', 'dispatch', 'ludo', NULL, 639337471558496165, NULL, 5, 'WAITING', 'SIMPLE', 639337471558496165, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d666238392d376533312d613535612d3936613665306330666530385c75303032322c5c7530303232747970655c75303032323a5c75303032325374616d705c75303032322c5c7530303232646174615c75303032323a5c75303032327b5c5c75303032326e756d6265725c5c75303032323a327d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31323a33352e383439363136355c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a302c5c7530303232726561736f6e5c75303032323a6e756c6c7d227d');
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1cfb4672b29e385b41204e7603', 'ludo', 'dispatch', 'ludo', NULL, NULL, 639337471557826337, 5, 'COMPLETE', 'SIMPLE', 639337471557826337, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d666234362d373262322d396533382d3562343132303465373630335c75303032322c5c7530303232747970655c75303032323a5c75303032325374616d705c75303032322c5c7530303232646174615c75303032323a5c75303032327b5c5c75303032326e756d6265725c5c75303032323a317d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31323a33352e373832363333375c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a302c5c7530303232726561736f6e5c75303032323a6e756c6c7d227d');
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1cfba27796816025b4642ee1e9', 'ludo', 'dispatch', 'ludo', NULL, 639337471558747758, NULL, 5, 'WAITING', 'SIMPLE', 639337471558747758, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d666261322d373739362d383136302d3235623436343265653165395c75303032322c5c7530303232747970655c75303032323a5c75303032325374616d705c75303032322c5c7530303232646174615c75303032323a5c75303032327b5c5c75303032326e756d6265725c5c75303032323a337d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31323a33352e383734373735385c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a302c5c7530303232726561736f6e5c75303032323a6e756c6c7d227d');
INSERT INTO public.ludo_qrtz_triggers VALUES ('ludo', '01a2aa1cfbaf75ad9738e419c3104ad6', 'ludo', 'dispatch', 'ludo', NULL, 639337471558877492, NULL, 5, 'WAITING', 'SIMPLE', 639337471558877492, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b226a6f62223a227b5c7530303232666f726d61745c75303032323a312c5c753030323269645c75303032323a5c753030323230316132616131632d666261662d373561642d393733382d6534313963333130346164365c75303032322c5c7530303232747970655c75303032323a5c75303032325374616d705c75303032322c5c7530303232646174615c75303032323a5c75303032327b5c5c75303032326e756d6265725c5c75303032323a347d5c75303032322c5c75303032326475655c75303032323a5c7530303232323032362d31322d32345432323a31323a33352e383837373439325c753030324230303a30305c75303032322c5c75303032326661696c757265735c75303032323a302c5c7530303232726561736f6e5c75303032323a6e756c6c7d227d');
ALTER TABLE ONLY public.ludo_job_ticks
    ADD CONSTRAINT ludo_job_ticks_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.ludo_jobs
    ADD CONSTRAINT ludo_jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.ludo_qrtz_blob_triggers
    ADD CONSTRAINT ludo_qrtz_blob_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.ludo_qrtz_calendars
    ADD CONSTRAINT ludo_qrtz_calendars_pkey PRIMARY KEY (sched_name, calendar_name);
ALTER TABLE ONLY public.ludo_qrtz_cron_triggers
    ADD CONSTRAINT ludo_qrtz_cron_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.ludo_qrtz_execution_history
    ADD CONSTRAINT ludo_qrtz_execution_history_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.ludo_qrtz_fired_triggers
    ADD CONSTRAINT ludo_qrtz_fired_triggers_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.ludo_qrtz_job_details
    ADD CONSTRAINT ludo_qrtz_job_details_pkey PRIMARY KEY (sched_name, job_name, job_group);
ALTER TABLE ONLY public.ludo_qrtz_job_status
    ADD CONSTRAINT ludo_qrtz_job_status_pkey PRIMARY KEY (sched_name, job_group, job_name);
ALTER TABLE ONLY public.ludo_qrtz_locks
    ADD CONSTRAINT ludo_qrtz_locks_pkey PRIMARY KEY (sched_name, lock_name);
ALTER TABLE ONLY public.ludo_qrtz_misfire_history
    ADD CONSTRAINT ludo_qrtz_misfire_history_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.ludo_qrtz_paused_job_grps
    ADD CONSTRAINT ludo_qrtz_paused_job_grps_pkey PRIMARY KEY (sched_name, job_group);
ALTER TABLE ONLY public.ludo_qrtz_paused_trigger_grps
    ADD CONSTRAINT ludo_qrtz_paused_trigger_grps_pkey PRIMARY KEY (sched_name, trigger_group);
ALTER TABLE ONLY public.ludo_qrtz_scheduler_state
    ADD CONSTRAINT ludo_qrtz_scheduler_state_pkey PRIMARY KEY (sched_name, instance_name);
ALTER TABLE ONLY public.ludo_qrtz_simple_triggers
    ADD CONSTRAINT ludo_qrtz_simple_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.ludo_qrtz_simprop_triggers
    ADD CONSTRAINT ludo_qrtz_simprop_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.ludo_qrtz_triggers
    ADD CONSTRAINT ludo_qrtz_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
CREATE INDEX idx_ludo_qrtz_eh_fire_inst ON public.ludo_qrtz_execution_history USING btree (sched_name, fire_instance_id);
CREATE INDEX idx_ludo_qrtz_eh_fired_time ON public.ludo_qrtz_execution_history USING btree (sched_name, fired_time);
CREATE INDEX idx_ludo_qrtz_eh_inst ON public.ludo_qrtz_execution_history USING btree (sched_name, instance_name);
CREATE INDEX idx_ludo_qrtz_eh_job_time ON public.ludo_qrtz_execution_history USING btree (sched_name, job_group, job_name, fired_time);
CREATE INDEX idx_ludo_qrtz_eh_trig_time ON public.ludo_qrtz_execution_history USING btree (sched_name, trigger_group, trigger_name, fired_time);
CREATE INDEX idx_ludo_qrtz_ft_inst_job_req_rcvry ON public.ludo_qrtz_fired_triggers USING btree (sched_name, instance_name, requests_recovery);
CREATE INDEX idx_ludo_qrtz_ft_j_g ON public.ludo_qrtz_fired_triggers USING btree (sched_name, job_name, job_group);
CREATE INDEX idx_ludo_qrtz_ft_t_g ON public.ludo_qrtz_fired_triggers USING btree (sched_name, trigger_name, trigger_group);
CREATE INDEX idx_ludo_qrtz_j_g_n ON public.ludo_qrtz_job_details USING btree (sched_name, job_group, job_name);
CREATE INDEX idx_ludo_qrtz_mh_inst ON public.ludo_qrtz_misfire_history USING btree (sched_name, instance_name);
CREATE INDEX idx_ludo_qrtz_mh_misfire_time ON public.ludo_qrtz_misfire_history USING btree (sched_name, misfire_time);
CREATE INDEX idx_ludo_qrtz_t_c ON public.ludo_qrtz_triggers USING btree (sched_name, calendar_name);
CREATE INDEX idx_ludo_qrtz_t_g_n ON public.ludo_qrtz_triggers USING btree (sched_name, trigger_group, trigger_name);
CREATE INDEX idx_ludo_qrtz_t_j ON public.ludo_qrtz_triggers USING btree (sched_name, job_name, job_group);
CREATE INDEX idx_ludo_qrtz_t_nft_st ON public.ludo_qrtz_triggers USING btree (sched_name, trigger_state, next_fire_time, priority DESC, misfire_instr);
ALTER TABLE ONLY public.ludo_qrtz_blob_triggers
    ADD CONSTRAINT ludo_qrtz_blob_triggers_sched_name_trigger_name_trigger_gr_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.ludo_qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.ludo_qrtz_cron_triggers
    ADD CONSTRAINT ludo_qrtz_cron_triggers_sched_name_trigger_name_trigger_gr_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.ludo_qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.ludo_qrtz_simple_triggers
    ADD CONSTRAINT ludo_qrtz_simple_triggers_sched_name_trigger_name_trigger__fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.ludo_qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.ludo_qrtz_simprop_triggers
    ADD CONSTRAINT ludo_qrtz_simprop_triggers_sched_name_trigger_name_trigger_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.ludo_qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.ludo_qrtz_triggers
    ADD CONSTRAINT ludo_qrtz_triggers_sched_name_job_name_job_group_fkey FOREIGN KEY (sched_name, job_name, job_group) REFERENCES public.ludo_qrtz_job_details(sched_name, job_name, job_group);
