// Node 20 parses this file of certificates at every start, and the tests start it thousands of times.
// Only the tests that install packages need it.
if (process.env.NODE_EXTRA_CA_CERTS) process.env.LOCIFLOW_TEST_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;
