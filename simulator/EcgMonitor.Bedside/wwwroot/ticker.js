// A hidden tab's timers can be slowed to one a minute. A worker's are not, so a lost signal still alarms in time.
setInterval(() => postMessage(null), 100);
